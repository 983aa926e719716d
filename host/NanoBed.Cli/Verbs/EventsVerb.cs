using System.CommandLine;
using NanoBed.Analysis.Events;
using NanoBed.Analysis.Vitals;
using NanoBed.Cli.Common;
using ScottPlot;

namespace NanoBed.Cli.Verbs;

internal sealed class EventsVerb : IVerb
{
    public Command Build()
    {
        var command = new Command("events", "An empty bed, movements, turns and pauses in breathing movement.")
            .WithExample("nanobed events night.csv --rate 100 --plot night.png");
        var input = InputFlags.ForSignal(command);
        var output = new OutputFlag(command);
        var plot = new PlotFlag(command);
        command.SetAction(parse =>
        {
            using var source = PiezoSignal.Open(input, parse);
            using var table = output.OpenTable(parse, "start_s", "end_s", "event");
            var events = new List<BedEvent>();
            var monitor = new VitalsMonitor(source.RateHz, source.ChannelNames.Count);
            monitor.EventCompleted += events.Add;
            var lengthS = PiezoSignal.Feed(source, monitor.Push);
            monitor.Finish();
            foreach (var (kind, startS, endS) in events.OrderBy(e => e.StartS).ThenBy(e => e.Kind))
            {
                table.Row(Math.Round(startS, 1), Math.Round(endS, 1), kind);
            }

            if (monitor.Presence == Presence.Unknown)
            {
                Terminal.Warn("The signal is too short or unclear to tell whether anyone is in the bed at its end.");
            }

            plot.Save(parse, panel => Draw(panel, events, lengthS));
            table.Commit();
        });
        return command;
    }

    private static void Draw(Plot panel, List<BedEvent> events, double lengthS)
    {
        const double HalfHeight = 0.35;
        var kinds = Enum.GetValues<BedEventKind>();
        foreach (var (kind, startS, endS) in events)
        {
            var bar = panel.Add.Rectangle(startS / 60, endS / 60, (int)kind - HalfHeight, (int)kind + HalfHeight);
            bar.FillColor = bar.LineColor = panel.Add.Palette.GetColor((int)kind);
        }

        panel.Axes.Left.SetTicks(
            Array.ConvertAll(kinds, kind => (double)kind),
            Array.ConvertAll(kinds, kind => $"{kind} ({events.Count(bedEvent => bedEvent.Kind == kind)})"));
        panel.Axes.SetLimits(0, lengthS / 60, kinds.Length - 0.5, -0.5);
        panel.XLabel("Minutes");
    }
}
