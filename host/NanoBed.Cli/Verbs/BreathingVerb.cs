using System.CommandLine;
using NanoBed.Analysis.Mat;
using NanoBed.Analysis.Posture;
using NanoBed.Cli.Common;
using ScottPlot;

namespace NanoBed.Cli.Verbs;

internal sealed class BreathingVerb : IVerb
{
    private const double RateEveryS = 1;

    public Command Build()
    {
        var command = new Command("breathing", "The mat's breathing waveform, a row for each frame, and its rate.")
            .WithExample("nanobed breathing sampled.nbr --plot breathing.png");
        var input = InputFlags.ForFrames(command);
        var output = new OutputFlag(command);
        var plot = new PlotFlag(command);
        command.SetAction(parse =>
        {
            using var source = input.OpenFrames(parse);
            var frames = MatFrame.Track(source);
            using var table = output.OpenTable(parse, "time_s", "wave", "swing", "rr_bpm", "rr_quality");
            var (waves, rate) = (new BreathingWave(source.Rows, source.Cols), new BreathingRate());
            var occupancy = new Occupancy(source.Rows, source.Cols);
            var (estimate, estimatedS) = (BreathingEstimate.Unknown, double.NegativeInfinity);
            List<(double TimeS, double Wave, double RateBpm)> drawn = [];
            var hadRate = false;
            foreach (var (sampled, image, timeS) in frames)
            {
                var wave = waves.Update(timeS, sampled);
                rate.Add(timeS, wave, waves.Restarted);
                if (timeS - estimatedS >= RateEveryS || waves.Restarted)
                {
                    var content = occupancy.Judge(sampled, image, ImageMeasures.Of(image, source.Rows, source.Cols));
                    estimate = content == MatContent.Load ? rate.Estimate() : BreathingEstimate.Unknown;
                    estimatedS = timeS;
                    hadRate |= double.IsFinite(estimate.RateBpm);
                }

                var (rateBpm, quality) = (Math.Round(estimate.RateBpm, 1), Math.Round(estimate.Quality, 2));
                table.Row(Math.Round(timeS, 6), (float)waves.Total, (float)wave, rateBpm, quality);
                if (plot.IsWanted(parse))
                {
                    drawn.Add((timeS, wave, estimate.RateBpm));
                }
            }

            if (!hadRate)
            {
                Terminal.Warn("no 30 s held a rhythm clear enough for a rate, so rr_bpm is empty throughout.");
            }

            plot.Save(parse, 2, 1, panels => Draw(panels, drawn));
            table.Commit();
        });
        return command;
    }

    private static void Draw(Plot[] panels, List<(double TimeS, double Wave, double RateBpm)> rows)
    {
        var times = rows.ConvertAll(row => row.TimeS);
        panels[0].Add.ScatterLine(times, rows.ConvertAll(row => row.Wave));
        panels[0].YLabel("Swing of the total load");

        // A movement is hundreds of times a breath, and would flatten the wave.
        var sizes = rows.Select(row => Math.Abs(row.Wave)).Where(size => size > 0).Order().ToArray();
        var limit = sizes.Length > 0 ? 5 * sizes[sizes.Length / 2] : 1;
        panels[0].Axes.SetLimitsY(-limit, limit);
        panels[1].Add.ScatterPoints(times, rows.ConvertAll(row => row.RateBpm));
        panels[1].YLabel("Breaths a minute");
        panels[1].XLabel("Time (s)");
        panels[1].Axes.SetLimitsY(0, 45);
        Array.ForEach(panels, panel => panel.Axes.SetLimitsX(0, Math.Max(1, times.LastOrDefault())));
    }
}
