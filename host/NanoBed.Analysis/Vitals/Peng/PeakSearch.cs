using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>
/// The peak search that the paper leaves undefined, the same for its three methods: the highest peaks first, no two
/// closer than the fastest rate allows, and none far lower than the rest.
/// </summary>
internal static class PeakSearch
{
    private const double FastestBreathingPerMinute = 45;
    private const double FastestHeartPerMinute = 190;
    private const double LowestShare = 0.3;

    public static double? BreathsPerMinute(double[] wave) => PerMinute(Peaks(wave, FastestBreathingPerMinute));

    public static double? BeatsPerMinute(double[] wave) => PerMinute(Peaks(wave, FastestHeartPerMinute));

    public static int[] Breaths(double[] wave) => Peaks(wave, FastestBreathingPerMinute);

    private static double? PerMinute(int[] peaks) =>
        peaks.Length < 2 ? null : 60.0 * PengMethod.RateHz * (peaks.Length - 1) / (peaks[^1] - peaks[0]);

    private static int[] Peaks(double[] wave, double fastestPerMinute)
    {
        var spacing = (int)(60 * PengMethod.RateHz / fastestPerMinute);
        var points = Series.TurningPoints(wave, LowestShare * Series.Rms(wave));
        var candidates = points.Skip(1).Where((point, before) => wave[point] > wave[points[before]]);
        var taken = new bool[wave.Length];
        var peaks = new List<int>();
        foreach (var peak in candidates.OrderByDescending(peak => wave[peak]).Where(peak => !taken[peak]))
        {
            peaks.Add(peak);
            taken.AsSpan(Math.Max(0, peak - spacing + 1)..Math.Min(wave.Length, peak + spacing)).Fill(true);
        }

        var lowest = LowestShare * Series.Quantile([.. peaks.Select(peak => wave[peak])], 0.75);
        return [.. peaks.Where(peak => wave[peak] > lowest).Order()];
    }
}
