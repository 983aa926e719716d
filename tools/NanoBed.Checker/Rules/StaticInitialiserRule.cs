using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Static initialisers that touch another class's static fields, directly or in what they call.</summary>
internal static class StaticInitialiserRule
{
    /// <summary>A method that the initialiser reaches, the calls that lead there, and the first of those.</summary>
    private sealed record Reached(MethodDefinition Method, string Route, Instruction? FirstCall);

    public static IEnumerable<Finding> Check(ModuleDefinition module) =>
        module.MethodsWithBodies().Where(method => method.IsConstructor && method.IsStatic).SelectMany(Check);

    private static IEnumerable<Finding> Check(MethodDefinition initialiser)
    {
        var seen = new HashSet<MethodDefinition> { initialiser };
        var waiting = new Queue<Reached>([new Reached(initialiser, "", null)]);
        while (waiting.TryDequeue(out var reached))
        {
            foreach (var instruction in reached.Method.Body.Instructions)
            {
                var origin = reached.FirstCall ?? instruction;
                if (ForeignStatic(instruction, initialiser.DeclaringType) is { } field)
                {
                    var detail = $"reaches {field.DeclaringType.Name}.{field.Name}{reached.Route}";
                    yield return Finding.At(Rule.StaticInitialiser, initialiser, detail, origin);
                }

                foreach (var callee in Callees(instruction, initialiser.Module).Where(seen.Add))
                {
                    var joint = reached.FirstCall is null ? " through" : " and";
                    var route = $"{reached.Route}{joint} {callee.DeclaringType.Name}.{callee.Name}";
                    waiting.Enqueue(new Reached(callee, route, origin));
                }
            }
        }
    }

    // Assemblies are initialised after those that they refer to, so only this one's fields are at risk.
    private static FieldDefinition? ForeignStatic(Instruction instruction, TypeDefinition owner) =>
        instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda or Code.Stsfld
        && ((FieldReference)instruction.Operand).Resolve() is { } field
        && field.Module == owner.Module && field.DeclaringType != owner
            ? field
            : null;

    /// <summary>What an instruction may run: its method, or for a virtual call any override of it.</summary>
    private static IEnumerable<MethodDefinition> Callees(Instruction instruction, ModuleDefinition module)
    {
        if (instruction.Operand is not MethodReference reference || reference.Resolve() is not { } target)
        {
            return [];
        }

        var dispatched = target.IsVirtual && instruction.OpCode.Code is Code.Callvirt or Code.Ldvirtftn;
        return module.MethodsWithBodies().Where(each => each == target || (dispatched && Overrides(each, target)));
    }

    private static bool Overrides(MethodDefinition method, MethodDefinition target) =>
        method.Overrides.Any(explicitly => explicitly.Resolve() == target)
        || (method.IsVirtual && method.HasSignatureOf(target)
            && (target.DeclaringType.IsInterface || method.DeclaringType.Ancestors().Contains(target.DeclaringType)));
}
