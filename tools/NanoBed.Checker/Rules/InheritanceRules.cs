using Mono.Cecil;

namespace NanoBed.Checker.Rules;

/// <summary>Declarations that nanoCLR dispatches differently from .NET.</summary>
internal static class InheritanceRules
{
    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        foreach (var method in module.GetTypes().SelectMany(type => type.Methods).Where(method => !method.IsStatic))
        {
            if (method.DeclaringType.IsInterface && method.HasBody)
            {
                yield return Finding.At(Rule.DefaultInterfaceMethod, method, "has a body in an interface");
            }

            if ((!method.IsVirtual || method.IsNewSlot) && InheritedVirtual(method) is { } hidden)
            {
                var detail = $"hides the virtual method of {hidden.DeclaringType.FullName}";
                yield return Finding.At(Rule.HiddenVirtual, method, detail);
            }
        }
    }

    private static MethodDefinition? InheritedVirtual(MethodDefinition method) =>
        method.DeclaringType.Ancestors()
            .SelectMany(type => type.Methods)
            .FirstOrDefault(other => other.IsVirtual && !other.IsPrivate && other.HasSignatureOf(method));
}
