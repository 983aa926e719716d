using System.CommandLine;
using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Cli.Common;
using NanoBed.Cli.Learning;
using NanoBed.Formats;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;

namespace NanoBed.Cli.Verbs;

internal sealed class SampleVerb : IVerb
{
    private const double UsPerS = 1e6;

    private readonly Option<int> _points = new Option<int>("--points")
    {
        Description = "The most cells to read in a frame.",
        HelpName = "N",
    }.InRange(1, ushort.MaxValue);

    private readonly Option<string> _pattern = new Option<string>("--pattern")
    {
        Description = "auto re-reads the cells that matter; random draws fresh cells; fixed draws them once.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "random", "fixed");

    private readonly Option<long> _seed = new Option<long>("--seed")
    {
        Description = "The same seed gives the same cells.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    }.InRange(0, uint.MaxValue);

    private delegate PacketWriter Sampler(ReadOnlySpan<double> frame, long timeUs, Span<double> sampled);

    public Command Build()
    {
        var command = new Command("sample", "Reads a few cells of each full frame, as the device would.")
        {
            _points, _pattern, _seed,
        }.WithExample("nanobed sample frames.csv --shape 32x32 --points 300 --out sampled.nbr");
        var model = new ModelFlag(command, "Read only the sites of this model from 'learn', in place of --points.");
        var input = InputFlags.ForFrames(command, "FRAMES");
        var output = new OutputFlag(command, "The recording to write.", required: true);
        var plot = new PlotFlag(command);
        command.SetAction(parse =>
        {
            RequireOneChoiceOfCells(parse, model.IsGiven(parse));
            using var source = input.OpenFrames(parse);
            Sampler sample = model.Read(parse, source) is { Layout: var layout }
                ? new SiteSampler(layout, PeriodUs(source)).Sample
                : CreateSampler(parse, source).Sample;
            using var file = output.Open(parse);
            var recording = new RecordingWriter(file.Stream);
            var frame = new double[source.Rows * source.Cols];
            var (sampled, readings, frames) = (new double[frame.Length], new double[frame.Length], 0);
            for (; source.Read(frame, out var timeS); frames++)
            {
                recording.Write(sample(frame, (long)Math.Round(timeS * UsPerS), sampled));
                for (var cell = 0; cell < frame.Length; cell++)
                {
                    readings[cell] += double.IsNaN(sampled[cell]) ? 0 : 1;
                }
            }

            plot.Save(parse, 1, 3, panels =>
            {
                var top = FramePanel.ScaleTop(frame);
                FramePanel.Draw(panels[0], "Last frame", frame, source.Cols, top);
                FramePanel.Draw(panels[1], "Cells read", sampled, source.Cols, top);
                FramePanel.Draw(panels[2], $"Readings in {frames} frames", readings, source.Cols, Math.Max(1, frames));
            });
            file.Commit();
        });
        return command;
    }

    private static int PeriodUs(IFrameSource source) => Math.Round(UsPerS / source.RateHz) is <= int.MaxValue and var us
        ? (int)us
        : throw new InputException("A recording's frames may be at most 35 minutes apart. Give a higher --rate.");

    private void RequireOneChoiceOfCells(ParseResult parse, bool hasModel)
    {
        if (hasModel == parse.GetResult(_points) is { Implicit: false })
        {
            throw new UsageException("Give either --points or --model.");
        }

        if (hasModel && parse.GetResult(_pattern) is { Implicit: false })
        {
            Terminal.Warn("--pattern has no effect with --model, which reads the same sites in every frame.");
        }
    }

    private FrameSampler CreateSampler(ParseResult parse, IFrameSource source)
    {
        var (rows, cols, points) = (source.Rows, source.Cols, parse.GetValue(_points));
        if (points > rows * cols)
        {
            throw new UsageException($"--points is {points}, but a {rows}x{cols} frame has only {rows * cols} cells.");
        }

        if (Math.Max(rows, cols) > MatLayout.MaxSide)
        {
            throw new InputException(
                $"A recording holds at most {MatLayout.MaxSide} rows and columns, not {rows}x{cols}.");
        }

        if (MatLayout.MaxPayloadBytes(rows * cols, points, CellEncoding.Single) > PacketLayout.MaxPayloadBytes)
        {
            throw new UsageException($"{points} cells do not fit in one packet. Give --points 15000 or fewer.");
        }

        var pattern = Enum.Parse<SamplingPattern>(parse.GetRequiredValue(_pattern), ignoreCase: true);
        return new FrameSampler(rows, cols, points, pattern, (uint)parse.GetValue(_seed), PeriodUs(source));
    }
}
