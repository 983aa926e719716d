using NanoBed.Analysis.Sounds;
using NanoBed.Protocol;
using NanoBed.Sparse;

namespace NanoBed.Bench.Sounds;

/// <summary>The paper's three measures of a recovered spectrum (figure 5), with its band and uniform masks.</summary>
internal static class SpectraTable
{
    private const int Length = SoundSchedule.BlockInstants;
    private const double BlockS = SoundSchedule.BlockUs / 1e6;
    private const double HighPassHz = 100;
    private const double EnergyShare = 0.9;
    private const int MasksPerBlock = 5;

    private static readonly int[] PointCounts = [64, 128];

    public static void Print(List<LungSound> all) => MarkdownTable.Print(
        $"Spectra of labelled stretches from {SoundRecovery.Atoms} atoms, mean over recordings",
        ["Sound", "M", "Error", "Indices within 90% of the energy", "Indices in groups"],
        all.GroupBy(sound => sound.HasWheeze).SelectMany(kind => PointCounts.Select(points =>
        {
            var recordings = kind.Select(sound => Measure(sound, points)).Where(each => each.Count > 0).ToList();
            return Enumerable.Range(0, 3)
                .Select(i => $"{100 * recordings.Average(blocks => blocks.Average(measures => measures[i])):F0}%")
                .Prepend($"{points}").Prepend(kind.Key ? "Wheeze" : "Normal");
        })));

    private static List<double[]> Measure(LungSound sound, int points)
    {
        var (random, dct, omp) = (new Random(1), new SampledDct(1, Length), new Omp(SoundRecovery.Atoms));
        var (truth, estimate, measures) = (new double[Length], new double[Length], new List<double[]>());
        var blocks = sound.Blocks(Length, SoundSchedule.DefaultSeed, HighPassHz).SkipLast(1).Where((_, i) =>
            sound.Stretches.Exists(stretch => i * BlockS >= stretch.StartS && (i + 1) * BlockS <= stretch.EndS));
        foreach (var block in blocks)
        {
            dct.Transform.Forward(block, truth);
            var strongest = Strongest(truth);
            for (var mask = 0; mask < MasksPerBlock; mask++)
            {
                var instants = OleticTables.Choose(random, Length, points);
                dct.SetMask(instants);
                omp.Solve(dct, Array.ConvertAll(instants, instant => block[instant]), estimate);
                var chosen = Enumerable.Range(0, Length).Where(index => estimate[index] != 0).ToHashSet();
                measures.Add(
                [
                    OleticTables.Error(estimate, truth),
                    chosen.Count(strongest.Contains) / (double)SoundRecovery.Atoms,
                    chosen.Count(i => chosen.Contains(i - 1) || chosen.Contains(i + 1)) / (double)SoundRecovery.Atoms,
                ]);
            }
        }

        return measures;
    }

    private static HashSet<int> Strongest(double[] spectrum)
    {
        var left = EnergyShare * spectrum.Sum(value => value * value);
        var strongest = new HashSet<int>();
        foreach (var index in Enumerable.Range(0, Length).OrderByDescending(i => Math.Abs(spectrum[i])))
        {
            strongest.Add(index);
            if ((left -= spectrum[index] * spectrum[index]) <= 0)
            {
                break;
            }
        }

        return strongest;
    }
}
