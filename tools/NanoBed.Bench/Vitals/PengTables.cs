using NanoBed.Analysis.Vitals;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Bench.Vitals;

/// <summary>Peng's tables 1 to 6, with ten modelled sleepers at the rates of the paper's ten experiments.</summary>
internal static class PengTables
{
    // The first minute lets the methods that adapt settle; every period of the second is scored.
    private const int SettlingS = 60;
    private const int LengthS = 120;

    private static readonly int[] PeriodsS = [60, 30, 10];
    private static readonly int[] BreathsPerMinute = [18, 18, 19, 19, 19, 19, 20, 20, 24, 24];
    private static readonly int[] BeatsPerMinute = [70, 70, 75, 75, 70, 70, 73, 73, 73, 73];
    private static readonly RateMethodName[] Methods = Enum.GetValues<RateMethodName>();

    /// <summary>The paper's average accuracies in tables 1 to 6, in percent.</summary>
    private static readonly Dictionary<RateMethodName, double[]> Published = new()
    {
        [RateMethodName.Wavelet] = [98.95, 96.25, 92.59, 98.11, 96.01, 92.94],
        [RateMethodName.Eemd] = [95.12, 91.81, 86.18, 96.19, 94.20, 91.56],
        [RateMethodName.Smoothing] = [96.06, 96.00, 93.56, 95.08, 93.51, 93.38],
    };

    public static void Print()
    {
        var sleepers = BeatsPerMinute.Select((bpm, set) => new Sleeper(
            SleeperProfile.Varied(set + 1) with { HeartRateBpm = bpm, BreathingRateBpm = BreathsPerMinute[set] },
            NightScript.Still(LengthS))).ToList();
        var signals = sleepers.ConvertAll(s =>
            Signal.Simulate(s, new Room(), Signal.BedChannels, LengthS, s.Profile.Seed));
        var rates = Array.ConvertAll(PeriodsS, periodS => signals.ConvertAll(signal =>
            Array.ConvertAll(Methods, method => signal.Rates(method, periodS).FindAll(w => w.StartS >= SettlingS))));
        for (var table = 0; table < 2 * PeriodsS.Length; table++)
        {
            var (period, heart) = (table % PeriodsS.Length, table >= PeriodsS.Length);
            var title = $"Table {table + 1}: {(heart ? "heart" : "breathing")} rate in {PeriodsS[period]} s, simulated";
            MarkdownTable.Print(
                title,
                ["Set", "True", .. Methods.Select(method => method.ToString().ToLowerInvariant())],
                Rows(table, heart, sleepers, rates[period]));
        }
    }

    private static IEnumerable<string[]> Rows(
        int table, bool heart, List<Sleeper> sleepers, List<List<WindowRates>[]> rates)
    {
        var totals = Array.ConvertAll(Methods, _ => new Score());
        foreach (var (set, sleeper) in sleepers.Index())
        {
            Func<double, double, double> truth = heart ? sleeper.Heart.RateBpm : sleeper.Breathing.RateBpm;
            var cells = new List<string> { $"{set + 1}", $"{truth(SettlingS, LengthS):F1}" };
            foreach (var (windows, total) in rates[set].Zip(totals))
            {
                var score = new Score();
                windows.ForEach(w => score.Add(heart ? w.HeartBpm : w.BreathsPerMinute, truth(w.StartS, w.EndS)));
                total.Add(score);
                var mean = score.Pairs.Average(pair => (double?)pair.Estimate);
                cells.Add(mean is null ? "" : $"{mean:F1} ({score.Accuracy})");
            }

            yield return [.. cells];
        }

        yield return ["Accuracy", "", .. totals.Select(total => total.Accuracy)];
        yield return ["Coverage", "", .. totals.Select(total => total.Coverage)];
        yield return
            ["The paper", "", .. Methods.Select(m => Published.TryGetValue(m, out var p) ? $"{p[table]:F2}%" : "")];
    }
}
