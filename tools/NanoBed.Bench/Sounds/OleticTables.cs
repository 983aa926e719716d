using System.Diagnostics;
using System.Numerics.Tensors;
using NanoBed.Analysis.Sounds;
using NanoBed.Protocol;
using NanoBed.Sparse;

namespace NanoBed.Bench.Sounds;

/// <summary>The paper's experiments on made-up signals: figures 2 and 3.</summary>
internal static class OleticTables
{
    private const int Length = SoundSchedule.BlockInstants;
    private const int Trials = 100;
    private const int TimedRuns = 100;

    private static readonly int[] Sparsities = [2, 4, 8, 10, 16, 20, 30];
    private static readonly int[] PointCounts = [32, 64, 96, 128];
    private static readonly int[] Lengths = [128, 256, 1024];
    private static readonly int[] Factors = [4, 8];

    public static void PrintRecovery() => MarkdownTable.Print(
        $"Blocks with every index right (mean error): K ones among {Length}, M random sums of signs, {Trials} trials",
        ["M", .. Sparsities.Select(atoms => $"K = {atoms}")],
        PointCounts.Select(points => Sparsities.Select(atoms => Recover(points, atoms)).Prepend($"{points}")));

    public static void PrintTimes()
    {
        MarkdownTable.Print(
            $"Microseconds for OMP over the DCT with a fresh mask, best of {TimedRuns}",
            ["N", "M", .. Sparsities.Select(atoms => $"K = {atoms}")],
            Lengths.SelectMany(length => Factors.Select(factor => Sparsities
                .Select(atoms => atoms > length / factor ? "" : $"{SolveUs(length, length / factor, atoms):F0}")
                .Prepend($"{length / factor}").Prepend($"{length}"))));

        var (random, monitor, block) = (new Random(1), new WheezeMonitor(), new double[Length]);
        var blockUs = BestUs(() => monitor.Push(block), () =>
        {
            Array.Fill(block, double.NaN);
            Array.ForEach(Choose(random, Length, Length / 4), instant => block[instant] = random.NextDouble());
        });
        Console.WriteLine($"Recovery and detection at a quarter of the rate: {blockUs:F0} us for each 125 ms.\n");
    }

    /// <summary>So many distinct indices, ascending.</summary>
    public static int[] Choose(Random random, int length, int count) =>
        [.. Enumerable.Range(0, length).OrderBy(_ => random.Next()).Take(count).Order()];

    public static double Error(double[] estimate, double[] truth) =>
        TensorPrimitives.Distance<double>(estimate, truth) / TensorPrimitives.Norm<double>(truth);

    private static string Recover(int points, int atoms)
    {
        var (random, matrix, omp) = (new Random(1), new DenseDictionary(points, Length), new Omp(atoms));
        var (truth, estimate, samples) = (new double[Length], new double[Length], new double[points]);
        var (right, error) = (0, 0.0);
        for (var trial = 0; trial < Trials; trial++)
        {
            for (var atom = 0; atom < Length; atom++)
            {
                random.GetItems<double>([-1, 1], samples);
                matrix.SetAtom(atom, samples);
            }

            var support = Choose(random, Length, atoms);
            Array.Clear(truth);
            Array.ForEach(support, index => truth[index] = 1);
            matrix.Apply(truth, samples);
            omp.Solve(matrix, samples, estimate);
            right += support.All(index => estimate[index] != 0) ? 1 : 0;
            error += Error(estimate, truth);
        }

        return $"{100 * right / Trials}% ({100 * error / Trials:F0}%)";
    }

    private static double SolveUs(int length, int points, int atoms)
    {
        var (random, dct, omp) = (new Random(1), new SampledDct(1, length), new Omp(atoms));
        double[] samples = [.. Enumerable.Range(0, points).Select(_ => random.NextDouble() - 0.5)];
        var coefficients = new double[length];
        return BestUs(() => omp.Solve(dct, samples, coefficients), () => dct.SetMask(Choose(random, length, points)));
    }

    private static double BestUs(Action timed, Action prepare) => Enumerable.Range(0, TimedRuns).Min(_ =>
    {
        prepare();
        var start = Stopwatch.GetTimestamp();
        timed();
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    });
}
