using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Cli.Exporting;
using NanoBed.Service.Exports;

namespace NanoBed.Cli.Verbs;

internal sealed class ReportVerb : IVerb
{
    public Command Build()
    {
        var command = new Command("report", "Writes a night as one printable HTML file.")
            .WithExample("nanobed report --data beds --out last-night.html")
            .WithExample("nanobed report night.nbr --out night.html");
        var night = new NightFlags(command);
        var output = new OutputFlag(command);
        command.SetAction(parse => night.Write(
            parse,
            ExportFormat.Html,
            output.Path(parse) switch
            {
                null when !Console.IsOutputRedirected => throw new UsageException("Give --out FILE.html."),
                { } path when path.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase) =>
                    throw new UsageException("The report is HTML. For a PDF, open it in a browser and print it."),
                _ => output,
            }));
        return command;
    }
}
