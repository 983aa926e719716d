using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Counting;

/// <summary>Which instructions take a block from nanoCLR's heap.</summary>
internal static class HeapUse
{
    /// <summary>A new object, array or box, or a string or array that the core library makes for us.</summary>
    public static bool Allocates(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Newarr or Code.Box => true,
        Code.Newobj => !((MethodReference)instruction.Operand).DeclaringType.IsValueType,
        _ => Called(instruction) is { ReturnType: { IsArray: true } or { MetadataType: MetadataType.String } } call
            && IsLibrary(call),
    };

    /// <summary>What is free on .NET and a short-lived block on nanoCLR: a string literal or a new struct.</summary>
    public static bool MakesTemporary(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldstr => true,
        Code.Newobj => IsStruct(((MethodReference)instruction.Operand).DeclaringType),
        _ => Called(instruction) is { } call
            && IsLibrary(call) && IsStruct(call.ReturnType),
    };

    // nanoCLR holds DateTime and TimeSpan as plain 64-bit values.
    public static bool IsStruct(TypeReference type) =>
        type is { IsValueType: true, IsPrimitive: false, FullName: not ("System.DateTime" or "System.TimeSpan") }
        && !type.Resolve().IsEnum;

    private static MethodReference? Called(Instruction instruction) =>
        instruction.OpCode.Code is Code.Call or Code.Callvirt ? (MethodReference)instruction.Operand : null;

    private static bool IsLibrary(MethodReference call) =>
        call.DeclaringType.Scope is AssemblyNameReference assembly && !Meter.DeviceAssemblies.Contains(assembly.Name);
}
