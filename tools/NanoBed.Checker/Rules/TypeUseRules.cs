using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Types that may appear nowhere: generics, multi-dimensional arrays, pointers and floating point.</summary>
internal static class TypeUseRules
{
    private sealed record Use(IMemberDefinition Member, TypeReference Type, Instruction? Instruction = null);

    public static IEnumerable<Finding> Check(ModuleDefinition module) =>
        from use in module.GetTypes().SelectMany(Uses)
        from part in Parts(use.Type)
        let rule = RuleAgainst(part)
        where rule is not null
        select Finding.At(rule, use.Member, $"uses {Describe(part)}", use.Instruction);

    private static Rule? RuleAgainst(TypeReference type) => type switch
    {
        GenericInstanceType or GenericParameter => Rule.Generics,
        _ when type.Name.Contains('`') => Rule.Generics,
        ArrayType { IsVector: false } => Rule.MultiDimensionalArray,
        PointerType or FunctionPointerType or PinnedType => Rule.Pointer,
        { FullName: "System.Single" or "System.Double" } => Rule.FloatingPoint,
        _ => null,
    };

    private static string Describe(TypeReference type) => type switch
    {
        GenericParameter => $"the type parameter {type.Name}",
        ArrayType array => $"{array.ElementType.FullName}[{new string(',', array.Rank - 1)}]",
        _ => type.FullName,
    };

    private static IEnumerable<TypeReference> Parts(TypeReference type) => type switch
    {
        GenericInstanceType generic => [type, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification and not FunctionPointerType => [type, .. Parts(((TypeSpecification)type).ElementType)],
        _ => [type],
    };

    private static IEnumerable<Use> Uses(TypeDefinition type)
    {
        TypeReference?[] declared =
            [type.BaseType, .. type.GenericParameters, .. type.Interfaces.Select(each => each.InterfaceType)];

        // A const leaves no trace but its value, which is checked where it is used.
        var fields = type.Fields.Where(field => !field.IsLiteral).Select(field => new Use(field, field.FieldType));
        return [.. declared.OfType<TypeReference>().Select(each => new Use(type, each)),
            .. fields, .. type.Methods.SelectMany(Uses)];
    }

    private static IEnumerable<Use> Uses(MethodDefinition method)
    {
        var declared = Signature(method).Concat(method.GenericParameters).Select(type => new Use(method, type));
        if (!method.HasBody)
        {
            return declared;
        }

        var body = method.Body;
        var caught = body.ExceptionHandlers.Where(handler => handler.CatchType is not null);
        return [.. declared,
            .. body.Variables.Select(local => new Use(method, local.VariableType, FirstUse(body, local))),
            .. caught.Select(handler => new Use(method, handler.CatchType, handler.HandlerStart)),
            .. body.Instructions.SelectMany(each => Mentioned(each).Select(type => new Use(method, type, each)))];
    }

    private static Instruction? FirstUse(MethodBody body, VariableDefinition local) =>
        body.Instructions.FirstOrDefault(each => each.Operand == local);

    private static IEnumerable<TypeReference> Mentioned(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod method =>
            [.. method.ElementMethod.GenericParameters, .. method.GenericArguments, .. Signature(method)],
        MethodReference method => [method.DeclaringType, .. Signature(method)],
        _ => [],
    };

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];
}
