using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Proximity;

/// <param name="RateBpm">Breaths a minute; NaN if unknown.</param>
/// <param name="Quality">1 less the largest relative error of an interval from their mean; NaN if unknown.</param>
internal readonly record struct ProximityBreathing(double RateBpm, double Quality)
{
    public static ProximityBreathing Unknown { get; } = new(double.NaN, double.NaN);
}

/// <summary>Selzler's breathing rate: the time between the peaks of total pressure, averaged over a second.</summary>
internal static class BreathPeaks
{
    public const int RateHz = 5;
    public const int WindowS = 30;

    private const int LeastWindowS = 20;
    private const int TrendReachS = 4;
    private const int LeastIntervals = 2;
    private const double LeastQuality = 0.5;

    // White noise, once smoothed, keeps under a fifth of the size of its second differences.
    private const double LeastSmoothness = 0.4;

    // A movement stands this far above the breaths around it.
    private const double MovementRatio = 8;

    /// <param name="totals">Total pressure at <see cref="RateHz"/>, with no gap.</param>
    public static ProximityBreathing Estimate(double[] totals)
    {
        if (totals.Length < LeastWindowS * RateHz)
        {
            return ProximityBreathing.Unknown;
        }

        var smooth = Series.Detrend(Series.MovingMean(totals, RateHz / 2));
        var trend = Series.MovingMean(smooth, TrendReachS * RateHz);
        var wave = smooth.Select((value, i) => value - trend[i]).ToArray();
        var sizes = Array.ConvertAll(wave, Math.Abs);
        var size = Series.Rms(wave);
        if (size <= LeastSmoothness * Series.Rms(Series.Differences(Series.Differences(totals)))
            || sizes.Max() > MovementRatio * Series.Median(sizes))
        {
            return ProximityBreathing.Unknown;
        }

        // The first turning point may be only the window's edge.
        var points = Series.TurningPoints(wave, size);
        var peaks = points.Skip(1)
            .Where((point, before) => wave[point] > wave[points[before]])
            .Select(peak => peak + Series.PeakOffset(wave[peak - 1], wave[peak], wave[peak + 1]))
            .ToArray();
        return peaks.Length > LeastIntervals ? Judge(peaks, wave.Length) : ProximityBreathing.Unknown;
    }

    private static ProximityBreathing Judge(double[] peaks, int length)
    {
        var mean = (peaks[^1] - peaks[0]) / (peaks.Length - 1);
        var quality = 1 - (peaks.Zip(peaks.Skip(1), (first, next) => Math.Abs(next - first - mean)).Max() / mean);
        var fillsWindow = Math.Max(peaks[0], length - peaks[^1]) <= 2 * mean;
        return fillsWindow && quality >= LeastQuality
            ? new ProximityBreathing(60 * RateHz / mean, quality)
            : ProximityBreathing.Unknown;
    }
}
