using MathNet.Numerics.Statistics;
using NanoBed.Analysis.Mat;
using NanoBed.Protocol;
using NanoBed.Sparse;

namespace NanoBed.Bench.Mat;

/// <summary>
/// Tables 1 to 3 of Sun, Li and Chen (Sensors, 2017) on public recordings, beside the paper's figures.
/// </summary>
internal static class SunTables
{
    private const int EpochFrames = 30;

    private static readonly (int Percent, double Paper)[] PaperSparsity =
        [(5, 23.1), (4, 29.7), (3, 38.6), (2, 58.3), (1, 134.1)];

    private static readonly (int Points, double Linear, double InteriorPoint)[] PaperErrors =
    [
        (100, 46.77, 39.26), (150, 42.25, 31.86), (200, 39.03, 24.47), (250, 36.54, 18.99), (300, 34.38, 15.66),
        (350, 32.41, 13.65), (400, 30.55, 12.17), (450, 28.53, 10.95), (500, 26.63, 9.94),
    ];

    private static readonly (int Points, double Linear, double InteriorPoint)[] PaperCorrelations =
    [
        (100, 0.4763, 0.5419), (150, 0.5926, 0.6558), (200, 0.6391, 0.7662), (250, 0.6850, 0.8473),
        (300, 0.7601, 0.9078), (350, 0.7987, 0.9332), (400, 0.8230, 0.9486), (450, 0.8425, 0.9623),
        (500, 0.8615, 0.9704),
    ];

    public static void PrintSparsity(MatData data)
    {
        var pmat = Coefficients(data.Torsos);
        var popu = Coefficients([.. data.LyingPoses.Select(pose => pose.Torso())]);
        MarkdownTable.Print(
            "Sun's table 1: DCT coefficients above a share of the mean largest one (and 4S, the cells needed)",
            ["Share", "Paper", "PmatData torso", "PoPu torso (864 cells)"],
            PaperSparsity.Select(row => (string[])
                [
                    $"{row.Percent}%", Cell(row.Paper), Cell(Sparsity(pmat, row.Percent)),
                    Cell(Sparsity(popu, row.Percent)),
                ]));

        static string Cell(double sparsity) => $"{sparsity:F1} ({4 * sparsity:F0})";
    }

    public static void PrintErrors(MatData data)
    {
        var clips = Array.FindAll(data.Torsos, clip => !clip.IsForTuning);
        var (shape, frames) = (clips[0].Shape, clips.SelectMany(clip => clip.Spread(1)).ToArray());
        RecoveryOptions[] methods = [.. Scoring.Methods, new(RecoveryMethod.Auto)];
        MarkdownTable.Print(
            "Sun's table 2: image error in % on the people left out, with Latin-hypercube / random cells",
            [
                "Cells", "Paper, linear", "Paper, interior point", .. Scoring.MethodNames, "`auto --independent`",
                "`auto`",
            ],
            PaperErrors.Select(row =>
            {
                var random = new Random(row.Points);
                var latin = Array.ConvertAll(frames, frame => Scoring.LatinHypercube(frame, shape, row.Points, random));
                var drawn = Scoring.Sample(frames, shape, row.Points, SamplingPattern.Random);
                var tracked =
                    clips.Average(clip => Scoring.TrackedErrors(clip, row.Points)[clip.TenthGood..].Average());
                return (string[])
                [
                    $"{row.Points}", $"{row.Linear:F2}", $"{row.InteriorPoint:F2}",
                    .. methods.Select(method => $"{Error(latin, method):F1} / {Error(drawn, method):F1}"),
                    $"{tracked:F2}",
                ];
            }));

        double Error(IEnumerable<double[]> sampled, RecoveryOptions method) =>
            Scoring.Recover(sampled, shape, method).Zip(frames, Scoring.ErrorPercent).Average();
    }

    public static void PrintCorrelations(MatData data) => MarkdownTable.Print(
        "Sun's table 3: correlation of the breathing wave with the full frames' sum, over a 30 s epoch of each file",
        [
            "Cells", "Paper, linear", "Paper, interior point", .. Scoring.MethodNames, "`breathing`, random",
            "`breathing`, auto",
        ],
        PaperCorrelations.Select(row => (string[])
        [
            $"{row.Points}", $"{row.Linear:F4}", $"{row.InteriorPoint:F4}",
            .. Scoring.Methods.Select(method => Correlations(data, clip => SummedWave(clip, row.Points, method))),
            Correlations(data, clip => Epoch(clip, Scoring.Wave(clip, row.Points, SamplingPattern.Random))),
            Correlations(data, clip => Epoch(clip, Scoring.Wave(clip, row.Points, SamplingPattern.Auto))),
        ]));

    private static T[] Epoch<T>(Clip clip, T[] frames) => frames[clip.TenthGood..(clip.TenthGood + EpochFrames)];

    private static string Correlations(MatData data, Func<Clip, double[]> wave)
    {
        var (mean, deviation) = data.Breathing
            .Select(clip => Scoring.WaveCorrelation(wave(clip), Epoch(clip, clip.Frames))).MeanStandardDeviation();
        return $"{mean:F2} ± {deviation:F2}";
    }

    /// <summary>The paper's wave: the sum of each image, recovered from a fresh Latin hypercube.</summary>
    private static double[] SummedWave(Clip clip, int points, RecoveryOptions method)
    {
        var random = new Random(points + clip.Frames.Length);
        var sampled =
            Epoch(clip, clip.Frames).Select(frame => Scoring.LatinHypercube(frame, clip.Shape, points, random));
        return [.. Scoring.Recover(sampled, clip.Shape, method).Select(image => image.Sum())];
    }

    private static double[][] Coefficients(Clip[] clips)
    {
        var dct = new Dct2D(clips[0].Shape.Rows, clips[0].Shape.Cols);
        return [.. clips.SelectMany(clip => clip.Spread(10)).Select(frame =>
        {
            var coefficients = new double[frame.Length];
            dct.Forward(frame, coefficients);
            return Array.ConvertAll(coefficients, Math.Abs);
        })];
    }

    private static double Sparsity(double[][] coefficients, int percent)
    {
        var threshold = coefficients.Average(frame => frame.Max()) * percent / 100;
        return coefficients.Average(frame => frame.Count(coefficient => coefficient >= threshold));
    }
}
