using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Single instructions that nanoCLR lacks or carries out differently.</summary>
internal static class InstructionRules
{
    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        foreach (var method in module.MethodsWithBodies())
        {
            foreach (var instruction in method.Body.Instructions)
            {
                if (Judge(instruction) is var (rule, detail))
                {
                    yield return Finding.At(rule, method, detail, instruction);
                }
            }
        }
    }

    private static (Rule, string)? Judge(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Localloc => (Rule.Pointer, "uses stackalloc"),
        Code.Calli => (Rule.Pointer, "calls through a function pointer"),
        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un =>
            (Rule.FloatingPoint, "computes in floating point"),
        Code.Ldstr when ((string)instruction.Operand).Contains('\0') => (Rule.NulInString, "has \\0 in a string"),
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) =>
            (Rule.CheckedArithmetic, $"checks for overflow ({instruction.OpCode.Name})"),
        _ when instruction.Operand is MethodReference
        {
            Name: "SpinWait", DeclaringType.FullName: "System.Threading.Thread",
        } => (Rule.SpinWait, "calls Thread.SpinWait"),
        _ => null,
    };
}
