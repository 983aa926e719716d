using System.Numerics.Tensors;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Splits a walk into steps: runs of loaded frames between unloaded ones.</summary>
internal static class Steps
{
    private const double LoadedShareOfRange = 0.01;

    // A recording whose every frame peaks above this share of its highest peak is never unloaded.
    private const double MostUnloadedShare = 0.25;

    public static List<Range> Split(IReadOnlyList<double[]> frames)
    {
        double[] totals = [.. frames.Select(frame => TensorPrimitives.Sum<double>(frame))];
        double[] peaks = [.. frames.Select(frame => TensorPrimitives.Max<double>(frame))];
        var threshold = peaks.Min() > MostUnloadedShare * peaks.Max()
            ? double.NegativeInfinity
            : double.Lerp(totals.Min(), totals.Max(), LoadedShareOfRange);
        var steps = new List<Range>();
        for (var start = 0; start < totals.Length; start++)
        {
            var end = start;
            while (end < totals.Length && totals[end] > threshold)
            {
                end++;
            }

            if (end > start)
            {
                steps.Add(start..end);
                start = end;
            }
        }

        return steps;
    }

    /// <summary>The step image: each cell's peak.</summary>
    public static double[] PeakImage(IReadOnlyList<double[]> frames, Range step)
    {
        var peaks = new double[frames[0].Length];
        foreach (var frame in frames.Take(step))
        {
            TensorPrimitives.Max(peaks, frame, peaks);
        }

        return peaks;
    }
}
