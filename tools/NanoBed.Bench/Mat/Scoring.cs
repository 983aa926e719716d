using MathNet.Numerics.Statistics;
using NanoBed.Analysis.Mat;
using NanoBed.Formats;
using NanoBed.Protocol;

namespace NanoBed.Bench.Mat;

/// <summary>What the mat's evaluations share.</summary>
internal static class Scoring
{
    /// <summary>Sun's 300 of 1,024.</summary>
    public const double CellShare = 300.0 / 1024;

    private const int PeriodUs = 1_000_000;

    // A trend is the mean of this many frames on either side.
    private const int TrendHalfWidth = 4;

    /// <summary>
    /// Sun's comparison, in the order of <see cref="MethodNames"/>. The solvers are as textbooks have them.
    /// </summary>
    public static RecoveryOptions[] Methods { get; } =
        [new(RecoveryMethod.Linear), new(RecoveryMethod.Omp, Raw: true), new(RecoveryMethod.InteriorPoint, Raw: true)];

    public static string[] MethodNames { get; } = ["Linear", "OMP", "Interior point"];

    public static int Points(FrameShape shape) => (int)Math.Round(CellShare * shape.Cells);

    /// <summary>Sun's equation 18 for one frame, in percent.</summary>
    public static double ErrorPercent(double[] estimate, double[] truth) =>
        100 * MathNet.Numerics.Distance.Euclidean(estimate, truth) / Norm(truth);

    public static double Norm(double[] frame) => System.Numerics.Tensors.TensorPrimitives.Norm<double>(frame);

    /// <summary>The frames as the device's writer reads them. Each is valid until the next.</summary>
    public static IEnumerable<double[]> Sample(
        IEnumerable<double[]> frames, FrameShape shape, int points, SamplingPattern pattern, uint seed = 1)
    {
        var sampler = new FrameSampler(shape.Rows, shape.Cols, points, pattern, seed, PeriodUs);
        var sampled = new double[shape.Cells];
        foreach (var frame in frames)
        {
            sampler.Sample(frame, 0, sampled);
            yield return sampled;
        }
    }

    /// <summary>The tracker's images. Each is valid until the next.</summary>
    public static IEnumerable<double[]> Track(IEnumerable<double[]> sampled, FrameShape shape)
    {
        var (tracker, image) = (new MatTracker(shape.Rows, shape.Cols), new double[shape.Cells]);
        foreach (var frame in sampled)
        {
            tracker.Update(frame, image);
            yield return image;
        }
    }

    /// <summary>Each frame's image, from that frame alone. Each is valid until the next.</summary>
    public static IEnumerable<double[]> Recover(
        IEnumerable<double[]> sampled, FrameShape shape, RecoveryOptions options)
    {
        var (recovery, image) = (options.Create(shape.Rows, shape.Cols), new double[shape.Cells]);
        foreach (var frame in sampled)
        {
            recovery.Recover(frame, image);
            yield return image;
        }
    }

    public static double[] TrackedErrors(Clip clip, int points, SamplingPattern pattern = SamplingPattern.Auto) =>
        [.. Track(Sample(clip.Frames, clip.Shape, points, pattern), clip.Shape).Zip(clip.Frames, ErrorPercent)];

    /// <summary>What `nanobed breathing` prints as the wave.</summary>
    public static double[] Wave(Clip clip, int points, SamplingPattern pattern, uint seed = 1)
    {
        var wave = new BreathingWave(clip.Shape.Rows, clip.Shape.Cols);
        return [.. Sample(clip.Frames, clip.Shape, points, pattern, seed).Select((sampled, second) =>
        {
            wave.Update(second, sampled);
            return wave.Total;
        })];
    }

    /// <summary>The correlation with the full frames' sums, once both have lost their trend.</summary>
    public static double WaveCorrelation(double[] wave, IEnumerable<double[]> frames) =>
        Correlation.Pearson(Detrended(wave), Detrended([.. frames.Select(frame => frame.Sum())]));

    public static double[] Detrended(double[] wave) => [.. wave.Select((value, i) =>
        value - wave[Math.Max(0, i - TrendHalfWidth)..Math.Min(wave.Length, i + TrendHalfWidth + 1)].Average())];

    /// <summary>
    /// Keeps the cells of a Latin hypercube, as Sun did after the fact: every row and column gets an equal share.
    /// Points that fall on one cell are drawn again.
    /// </summary>
    public static double[] LatinHypercube(double[] frame, FrameShape shape, int points, Random random)
    {
        var sampled = Array.ConvertAll(frame, _ => double.NaN);
        var strata = Enumerable.Range(0, points).ToArray();
        random.Shuffle(strata);
        for (var i = 0; i < points; i++)
        {
            var cell = (i * shape.Rows / points * shape.Cols) + (strata[i] * shape.Cols / points);
            for (var tries = 0; !double.IsNaN(sampled[cell]); tries++)
            {
                // Trading columns with a later point keeps the shares equal; the last few may have none to trade with.
                var other = random.Next(i, points);
                (strata[i], strata[other]) = (strata[other], strata[i]);
                var col = tries < points ? strata[i] * shape.Cols / points : random.Next(shape.Cols);
                cell = (i * shape.Rows / points * shape.Cols) + col;
            }

            sampled[cell] = frame[cell];
        }

        return sampled;
    }
}
