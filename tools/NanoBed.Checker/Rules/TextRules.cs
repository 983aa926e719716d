using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker.Rules;

/// <summary>Values that nanoCLR turns into other text than .NET does.</summary>
internal static partial class TextRules
{
    public static IEnumerable<Finding> Check(ModuleDefinition module)
    {
        foreach (var method in module.MethodsWithBodies())
        {
            foreach (var instruction in method.Body.Instructions)
            {
                if (EnumMadeText(instruction) is { } type)
                {
                    yield return Finding.At(Rule.EnumText, method, $"turns {type.Name} into text", instruction);
                }

                foreach (var format in NumberFormats(instruction).Where(format => !Supported().IsMatch(format)))
                {
                    yield return Finding.At(Rule.NumberFormat, method, $"uses the format \"{format}\"", instruction);
                }
            }
        }
    }

    private static TypeReference? EnumMadeText(Instruction instruction)
    {
        if (instruction.Operand is not TypeReference type || type.Resolve() is not { IsEnum: true })
        {
            return null;
        }

        var user = instruction.OpCode.Code switch
        {
            Code.Constrained => instruction.Next,
            Code.Box => instruction.Consumer(),
            _ => null,
        };

        // A value stored in a params array goes where the array goes.
        user = user?.OpCode.Code == Code.Stelem_Ref ? user.Consumer() : user;
        return user?.Operand is MethodReference call && MakesText(call) ? type : null;
    }

    private static bool MakesText(MethodReference call) =>
        call.Name == "ToString"
        || call.DeclaringType.FullName is "System.String" or "System.Console" or "System.Diagnostics.Debug";

    private static IEnumerable<string> NumberFormats(Instruction instruction)
    {
        if (instruction.Operand is not string text || instruction.Consumer()?.Operand is not MethodReference call)
        {
            return [];
        }

        return call switch
        {
            { Name: "ToString" } when call.DeclaringType.Resolve().IsPrimitive => [text],
            { Name: "Format", DeclaringType.FullName: "System.String" } =>
                FormatItem().Matches(text).Select(item => item.Groups["format"].Value),
            _ => [],
        };
    }

    [GeneratedRegex(@"^([DEFGNX]\d*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Supported();

    [GeneratedRegex(@"\{\{|\{\d+(, *-?\d+)?:(?<format>[^}]*)\}")]
    private static partial Regex FormatItem();
}
