using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>
/// The peak search that the paper leaves undefined, the same for its three methods: the highest peaks first, no two
/// closer than the fastest rate allows, and none that rises far less than the rest.
/// </summary>
internal static class PeakSearch
{
    private const double FastestBreathingPerMinute = 45;
    private const double FastestHeartPerMinute = 190;
    private const double LowestShare = 0.3;
    private const double RippleShare = 0.02;

    public static double? BreathsPerMinute(double[] wave) => PerMinute(Peaks(wave, FastestBreathingPerMinute));

    public static double? BeatsPerMinute(double[] wave) => PerMinute(Peaks(wave, FastestHeartPerMinute));

    public static int[] Breaths(double[] wave) => Peaks(wave, FastestBreathingPerMinute);

    private static double? PerMinute(int[] peaks) =>
        peaks.Length < 2 ? null : 60.0 * PengMethod.RateHz * (peaks.Length - 1) / (peaks[^1] - peaks[0]);

    private static int[] Peaks(double[] wave, double fastestPerMinute)
    {
        var spacing = (int)(60 * PengMethod.RateHz / fastestPerMinute);
        var points = Series.TurningPoints(wave, RippleShare * Series.Rms(wave));
        var rises = points.Zip(points.Skip(1)).ToDictionary(p => p.Second, p => wave[p.Second] - wave[p.First]);
        var taken = new bool[wave.Length];
        var peaks = new List<int>();
        foreach (var peak in rises.Keys.Where(point => rises[point] > 0).OrderByDescending(peak => wave[peak]))
        {
            if (!taken[peak])
            {
                peaks.Add(peak);
                taken.AsSpan(Math.Max(0, peak - spacing + 1)..Math.Min(wave.Length, peak + spacing)).Fill(true);
            }
        }

        var least = LowestShare * Series.Quantile([.. peaks.Select(peak => rises[peak])], 0.6);
        return [.. peaks.Where(peak => rises[peak] > least).Order()];
    }
}
