using NanoBed.Analysis.Sounds;
using NanoBed.Protocol;
using NanoBed.VirtualBed;

namespace NanoBed.Bench.Sounds;

/// <summary>Sensitivity and specificity by recording.</summary>
internal static class DetectionTables
{
    private const int Seeds = 3;
    private const int HissClips = 60;
    private const int HissS = 10;
    private const int HissRateHz = 4000;

    private static readonly int[] Factors = [1, 2, 4, 8];
    private static readonly double[] LeastScores = [1.5, 2, 2.25, 2.5, 3];

    public static void PrintTuning(List<LungSound> all)
    {
        var tuning = all.FindAll(sound => sound.IsForTuning);
        MarkdownTable.Print(
            "Sensitivity / specificity against the least score, on the tuning children",
            ["Least score", "Full rate", "A quarter", "Hiss at a quarter"],
            LeastScores.Select(score => new[]
            {
                $"{score}", Rates(Judge(tuning, 1, score)), Rates(Judge(tuning, 4, score)), FalseAlarms(4, score),
            }));
    }

    public static void PrintDetection(List<LungSound> all) => MarkdownTable.Print(
        $"Sensitivity / specificity by recording, over {Seeds} seeds where instants are left out",
        ["Undersampling", "Children left out", "Tuning children", "All", "Hiss"],
        Factors.Select(factor =>
        {
            var verdicts = Judge(all, factor, WheezeMonitor.LeastScore);
            return new[]
            {
                $"{factor}",
                Rates(verdicts.FindAll(each => !each.Sound.IsForTuning)),
                Rates(verdicts.FindAll(each => each.Sound.IsForTuning)),
                Rates(verdicts),
                FalseAlarms(factor, WheezeMonitor.LeastScore),
            };
        }));

    private static List<(LungSound Sound, bool IsRight)> Judge(List<LungSound> sounds, int factor, double leastScore) =>
    [
        .. Enumerable.Range(SoundSchedule.DefaultSeed, factor == 1 ? 1 : Seeds)
            .SelectMany(seed => sounds.Select(sound => (sound, IsRight(sound, factor, seed, leastScore)))),
    ];

    /// <summary>How many clips of simulated white noise are called wheeze.</summary>
    private static string FalseAlarms(int factor, double leastScore)
    {
        var random = new Random(1);
        var wrong = Enumerable.Range(0, HissClips).Count(_ =>
        {
            double[] samples = [.. Enumerable.Range(0, HissS * HissRateHz).Select(_ => random.Gaussian())];
            var hiss = new LungSound(HasWheeze: false, IsForTuning: false, HissRateHz, samples, []);
            return !IsRight(hiss, factor, SoundSchedule.DefaultSeed, leastScore);
        });
        return $"{wrong} of {HissClips}";
    }

    private static bool IsRight(LungSound sound, int factor, int seed, double leastScore)
    {
        var monitor = new WheezeMonitor(leastScore);
        sound.Blocks(SoundSchedule.BlockInstants / factor, seed).ForEach(block => monitor.Push(block));
        monitor.Finish();
        return monitor.HasWheeze == sound.HasWheeze;
    }

    private static string Rates(List<(LungSound Sound, bool IsRight)> verdicts)
    {
        return $"{Percent(true):F0}% / {Percent(false):F0}%";

        double Percent(bool hasWheeze) =>
            verdicts.Where(each => each.Sound.HasWheeze == hasWheeze).Average(each => each.IsRight ? 100 : 0);
    }
}
