using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker;

/// <summary>Questions about compiled code that several rules ask.</summary>
internal static class Il
{
    public static IEnumerable<MethodDefinition> MethodsWithBodies(this ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);

    /// <summary>The base classes of a type, nearest first.</summary>
    public static IEnumerable<TypeDefinition> Ancestors(this TypeDefinition type)
    {
        for (var parent = type.BaseType?.Resolve(); parent is not null; parent = parent.BaseType?.Resolve())
        {
            yield return parent;
        }
    }

    public static bool HasSignatureOf(this MethodReference method, MethodReference other) =>
        method.Name == other.Name
        && method.ReturnType.FullName == other.ReturnType.FullName
        && method.Parameters.Select(TypeName).SequenceEqual(other.Parameters.Select(TypeName));

    /// <summary>
    /// The instruction that takes a value off the evaluation stack, given the last instruction to leave it on top.
    /// One path is enough to follow, as both arms of a conditional expression leave the stack alike.
    /// </summary>
    public static Instruction? Consumer(this Instruction producer)
    {
        var above = 0;
        var seen = new HashSet<Instruction>();
        for (var next = producer.Next; next is not null && seen.Add(next); next = Successors(next).FirstOrDefault())
        {
            // A dup pops and pushes the original, which therefore stays where it was.
            if (Pops(next) > above && next.OpCode.Code != Code.Dup)
            {
                return next;
            }

            above += Pushes(next) - Pops(next);
        }

        return null;
    }

    /// <summary>Where control may go next, the following instruction first.</summary>
    public static Instruction[] Successors(this Instruction instruction) => instruction.OpCode.FlowControl switch
    {
        FlowControl.Branch => [(Instruction)instruction.Operand],
        FlowControl.Cond_Branch when instruction.Operand is Instruction[] cases => [instruction.Next, .. cases],
        FlowControl.Cond_Branch => [instruction.Next, (Instruction)instruction.Operand],
        FlowControl.Return or FlowControl.Throw => [],
        _ => [instruction.Next],
    };

    public static int Pops(this Instruction instruction) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 or StackBehaviour.PopAll => 0,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature call =>
            call.Parameters.Count + (call.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0),
        var behaviour => Operands(behaviour),
    };

    public static int Pushes(this Instruction instruction) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => 0,
        StackBehaviour.Varpush when instruction.Operand is IMethodSignature call =>
            call.ReturnType.GetElementType().MetadataType == MetadataType.Void && !call.ReturnType.IsPointer ? 0 : 1,
        var behaviour => Operands(behaviour),
    };

    private static string TypeName(ParameterDefinition parameter) => parameter.ParameterType.FullName;

    // The names list one operand each, as in Popref_popi_popi8.
    private static int Operands(StackBehaviour behaviour) => behaviour.ToString().Count('_') + 1;
}
