using NanoBed.Analysis.Mat;
using NanoBed.Formats;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests.Mat;

/// <summary>Frames to test with.</summary>
internal static class Mats
{
    public const int Side = 32;
    public const int Cells = Side * Side;

    /// <summary>A modelled body in kPa, on cells of uneven sensitivity.</summary>
    public static double[] Body(LyingPosture posture, int rows = Side, double across = 0.5)
    {
        var (frame, random) = (new double[rows * Side], new Random(1));
        new Sleeper(SleeperProfile.Varied(40), NightScript.Still(1, posture, across))
            .AddPressureKPa(0, rows, Side, frame);
        return Array.ConvertAll(frame, kPa => kPa * random.Between(0.7, 1.3));
    }

    public static double[] Noise(Random random, double least, double most, int cells = Cells) =>
        [.. Enumerable.Range(0, cells).Select(_ => random.Between(least, most))];

    public static double[] Blank(int cells = Cells) => [.. Enumerable.Repeat(double.NaN, cells)];

    public static double[][] Real(string path, int cols = Side)
    {
        using var source = Inputs.OpenFrames(Repo.Data($"mat/{path}"), new() { Shape = new FrameShape(64, cols) });
        return [.. source.ReadAll()];
    }

    public static double[][] RealTorsos(string name) =>
        Array.ConvertAll(Real($"pmatdata/{name}.txt.gz"), frame => frame[(4 * Side)..(36 * Side)]);

    /// <summary>Reads 29.3% of each frame's cells.</summary>
    public static double[][] Sample(double[][] frames, SamplingPattern pattern = SamplingPattern.Auto, int cols = Side)
    {
        var cells = frames[0].Length;
        var sampler = new FrameSampler(cells / cols, cols, cells * 300 / Cells, pattern, seed: 1, periodUs: 1);
        return Array.ConvertAll(frames, frame =>
        {
            var sampled = new double[cells];
            sampler.Sample(frame, 0, sampled);
            return sampled;
        });
    }

    public static (FrameKind Kind, double[] Image)[] Track(double[][] sampled, int cols = Side)
    {
        var tracker = new MatTracker(sampled[0].Length / cols, cols);
        return Array.ConvertAll(sampled, frame =>
        {
            var image = new double[frame.Length];
            return (tracker.Update(frame, image), image);
        });
    }

    public static double Error(double[] estimate, double[] truth) =>
        MathNet.Numerics.Distance.Euclidean(estimate, truth) / Math.Sqrt(truth.Sum(value => value * value));

    public static double[][] Times(this double[] frame, int count) => [.. Enumerable.Repeat(frame, count)];
}
