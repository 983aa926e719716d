using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Cli.Exporting;
using NanoBed.Service.Exports;

namespace NanoBed.Cli.Verbs;

internal sealed class ExportVerb : IVerb
{
    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "Default: as the name of --out ends (.json for fhir), or csv on standard output.",
    }.AcceptOnlyFromAmong([.. ExportFormat.All.Select(format => format.Name)]);

    public Command Build()
    {
        var command = new Command("export", "Writes a night as CSV, EDF+, FHIR or raw packets.") { _format }
            .WithExample("nanobed export --data beds --bed \"Room 4\" --night 2026-12-19 --out night.edf")
            .WithExample("nanobed export night.nbr --format csv");
        var night = new NightFlags(command);
        var output = new OutputFlag(command);
        command.SetAction(parse => night.Write(parse, Choose(parse.GetValue(_format), output.Path(parse)), output));
        return command;
    }

    private static ExportFormat Choose(string? name, string? path)
    {
        if (path is null)
        {
            return name is "edf" or "nbr" && !Console.IsOutputRedirected
                ? throw new UsageException($"The format {name} is not text. Give --out FILE.")
                : ExportFormat.Named(name ?? "csv");
        }

        return name is not null ? ExportFormat.Named(name)
            : ExportFormat.All.FirstOrDefault(format => Ends(format.Extension) || Ends($"{format.Extension}.gz"))
            ?? throw new UsageException(
                $"The name {path} does not tell the format. Give --format: {ExportFormat.Names}.");

        bool Ends(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
    }
}
