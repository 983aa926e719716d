using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoBed.Checker;

/// <summary>One place that breaks a rule. It prints in the form that MSBuild and editors take for an error.</summary>
internal sealed record Finding(Rule Rule, string Member, string Detail, string? File, int? Line)
{
    public static Finding At(Rule rule, IMemberDefinition member, string detail, Instruction? instruction = null)
    {
        var type = member as TypeDefinition ?? member.DeclaringType;
        var name = member == type ? type.FullName : $"{type.FullName}.{member.Name}";
        var point = member is MethodDefinition method ? Locate(method, instruction) : null;

        // Debug symbols give lines to statements only, so a declaration gets the file of its type and no line.
        var file = (point ?? type.Methods.SelectMany(VisiblePoints).FirstOrDefault())?.Document.Url;
        return new Finding(rule, name.Replace('/', '.'), detail, file, point?.StartLine);
    }

    public override string ToString()
    {
        var origin = Line is null ? File ?? "NanoBed.Checker" : $"{File}({Line})";
        return $"{origin}: error {Rule.Code}: {Member} {Detail}. {Rule.Reason} {Rule.Remedy}";
    }

    private static SequencePoint? Locate(MethodDefinition method, Instruction? instruction) =>
        VisiblePoints(method).LastOrDefault(point => point.Offset <= instruction?.Offset)
        ?? VisiblePoints(method).FirstOrDefault();

    private static IEnumerable<SequencePoint> VisiblePoints(MethodDefinition method) =>
        method.DebugInformation.SequencePoints.Where(point => !point.IsHidden);
}
