using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Handlers for an exception of mscorlib that neither the interpreter nor any managed code throws.</summary>
internal static class CatchRule
{
    // The classes that nanoCLR maps its error codes to, in corlib_native_System_Exception.cpp.
    private static readonly string[] ThrownByInterpreter =
    [
        "ArgumentException", "ArgumentNullException", "ArgumentOutOfRangeException", "FormatException",
        "IndexOutOfRangeException", "InvalidCastException", "InvalidOperationException", "NotImplementedException",
        "NotSupportedException", "NullReferenceException", "ObjectDisposedException", "OutOfMemoryException",
        "ThreadAbortException", "TimeoutException",
    ];

    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        var core = module.TypeSystem.Object.Resolve().Module;
        var thrown = new Lazy<HashSet<TypeDefinition>>(() => Thrown(module, core));
        return from method in module.MethodsWithBodies()
               from handler in method.Body.ExceptionHandlers
               let caught = Caught(handler)?.Resolve()
               where caught?.Module == core && !thrown.Value.Contains(caught)
               select Finding.At(Rule.UnthrownException, method, $"catches {caught.Name}", handler.HandlerStart);
    }

    // With a `when` clause, the compiler opens the filter with a test of the type.
    private static TypeReference? Caught(ExceptionHandler handler) =>
        handler.CatchType ?? handler.FilterStart?.Operand as TypeReference;

    private static HashSet<TypeDefinition> Thrown(ModuleDefinition module, ModuleDefinition core)
    {
        var references = module.AssemblyReferences.Select(name => module.AssemblyResolver.Resolve(name).MainModule);
        var created = references.Append(module)
            .SelectMany(Il.MethodsWithBodies)
            .SelectMany(method => method.Body.Instructions)
            .Where(instruction => instruction.OpCode.Code == Code.Newobj)
            .Select(instruction => ((MethodReference)instruction.Operand).DeclaringType.Resolve());
        var native = core.Types.Where(type => ThrownByInterpreter.Contains(type.Name));
        return [.. created.Concat(native).SelectMany(type => type.Ancestors().Append(type))];
    }
}
