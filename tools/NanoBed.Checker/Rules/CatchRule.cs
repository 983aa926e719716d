using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Handlers that catch a fault on .NET and miss it on nanoCLR, which throws another class.</summary>
/// <remarks>Most such classes, DivideByZeroException among them, are not in mscorlib and so do not compile.</remarks>
internal static class CatchRule
{
    public static IEnumerable<Finding> Check(ModuleDefinition module) =>
        from method in module.MethodsWithBodies()
        from handler in method.Body.ExceptionHandlers
        let detail = Judge(method.Body, handler)
        where detail is not null
        select Finding.At(Rule.UnthrownException, method, detail, handler.FilterStart ?? handler.HandlerStart);

    private static string? Judge(MethodBody body, ExceptionHandler handler) => Caught(handler)?.FullName switch
    {
        "System.SystemException" => "catches SystemException, but division by zero is a plain Exception",
        "System.IndexOutOfRangeException" when Guarded(body, handler).Any(ThrowsArgumentOutOfRange) =>
            "catches IndexOutOfRangeException, but a string index or Array.Clear gives ArgumentOutOfRangeException",
        _ => null,
    };

    // With a `when` clause, the compiler opens the filter with a test of the type.
    private static TypeReference? Caught(ExceptionHandler handler) =>
        handler.CatchType ?? handler.FilterStart?.Operand as TypeReference;

    private static IEnumerable<Instruction> Guarded(MethodBody body, ExceptionHandler handler) =>
        body.Instructions.SkipWhile(each => each != handler.TryStart).TakeWhile(each => each != handler.TryEnd);

    private static bool ThrowsArgumentOutOfRange(Instruction instruction) =>
        instruction.Operand is MethodReference call
        && (call.DeclaringType.FullName, call.Name) is ("System.String", "get_Chars") or ("System.Array", "Clear");
}
