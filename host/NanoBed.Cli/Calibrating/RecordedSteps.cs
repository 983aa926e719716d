using NanoBed.Analysis.Calibration;
using NanoBed.Analysis.Metrology;
using NanoBed.Cli.Common;
using NanoBed.Cli.Metrology;
using NanoBed.Formats;

namespace NanoBed.Cli.Calibrating;

/// <summary>
/// Takes the tare and the weights from a recording: one reading to find them, and one to measure them.
/// </summary>
internal static class RecordedSteps
{
    public static Calibrator Measure(string path, InputOptions options, MatKind kind, double[] weightsKg)
    {
        if (path == "-" || !CanRewind(path, options))
        {
            throw new UsageException("calibrate reads its recording twice, so it needs a file and not a pipe.");
        }

        var (mat, stretches) = FindLoads(path, options, kind, weightsKg.Length);
        (double FromS, double ToS)[] windows = [stretches[0].Before, .. stretches.Select(stretch => stretch.Weighing)];
        var weighings = Array.ConvertAll(windows, _ => new Weighing(mat));
        using var recording = new MatRecording(path, options with { Warn = _ => { } }, kind);
        foreach (var (timeS, counts) in recording.Readings().TakeWhile(reading => reading.TimeS < windows[^1].ToS))
        {
            if (Array.FindIndex(windows, window => timeS >= window.FromS && timeS < window.ToS) is >= 0 and var step)
            {
                weighings[step].Add(counts);
            }
        }

        var calibrator = new Calibrator(weighings[0]);
        Refuse(calibrator.TareProblem, "the tare", 0);
        foreach (var (index, kg) in weightsKg.Index())
        {
            Refuse(calibrator.Add(kg, weighings[index + 1]), $"{kg:G6} kg", index + 1);
        }

        return calibrator;

        void Refuse(string? problem, string name, int step)
        {
            if (problem is not null)
            {
                var (fromS, toS) = windows[step];
                throw recording.Context.Error($"{name}, from {fromS:0} to {toS:0} s, is refused. {problem}");
            }
        }
    }

    private static bool CanRewind(string path, InputOptions options)
    {
        using var file = Inputs.OpenFile(path, new InputContext(path, options));
        return file.CanSeek;
    }

    private static (MatForm, IReadOnlyList<Stretch>) FindLoads(
        string path, InputOptions options, MatKind kind, int count)
    {
        using var recording = new MatRecording(path, options, kind);
        var (first, context) = (recording.Mat, recording.Context);
        if (first is { Kind: MatKind.Proximity, LedMa: null })
        {
            throw context.Error("it holds a signal. A calibration needs a device's .nbr, or frames with --shape.");
        }

        if (first.Kind != kind)
        {
            throw context.Error($"it is from {first}, which needs {MatArea.FlagFor(first.Kind)}.");
        }

        using var total = new TotalLoad(recording.RateHz);
        var found = total.Read(recording);
        var times =
            string.Join(", ", found.Stretches.Take(count + 2).Select(each => $"{each.StartS:0} to {each.EndS:0} s"));
        var problem = recording.Mat.LedMa != first.LedMa ? "the LED current changes in it."
            : found.Sign < 0 ? "it starts with a load on the mat. It must start empty, for the tare."
            : found.Stretches.Count != count
                ? $"--weights names {count}, and the loads found are {found.Stretches.Count} ({times}). Each must lie "
                    + $"still for over {StretchFinder.ShortestS} s; an unsteady one counts as several."
            : null;
        return problem is null ? (recording.Mat, found.Stretches) : throw context.Error(problem);
    }
}
