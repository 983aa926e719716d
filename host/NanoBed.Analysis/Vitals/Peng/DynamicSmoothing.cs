using System.Numerics.Tensors;
using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>Peng's equations 14 to 17: moving means, each half as long as the latest breath or beat.</summary>
internal sealed class DynamicSmoothing : ISeparation
{
    /// <summary>The paper's L.</summary>
    private const int PeakReach = 10;

    // The paper's range. Without it, one low count widens the window until it smooths every beat away.
    private const double SlowestHeartHz = 0.8;
    private const double FastestHeartHz = 3;

    private double _breathingHz = 0.5;
    private double _heartHz = 2;

    public bool Remembers => true;

    /// <summary>Equation 14: near either end the window shrinks, so that it stays centred.</summary>
    public static double[] Smooth(ReadOnlySpan<double> signal, int halfWidth)
    {
        var sums = Series.RunningSums(signal);
        var smooth = new double[signal.Length];
        for (var n = 0; n < smooth.Length; n++)
        {
            var reach = Math.Min(halfWidth, Math.Min(n, smooth.Length - 1 - n));
            smooth[n] = (sums[n + reach + 1] - sums[n - reach]) / (2 * reach + 1);
        }

        return smooth;
    }

    public (double[] Breathing, double[] Heart) Separate(double[] signal)
    {
        var breathing = Smooth(signal, HalfWidth(_breathingHz));
        var rest = new double[signal.Length];
        TensorPrimitives.MultiplyAdd(breathing, -Amplification(signal, breathing), signal, rest);
        var heart = Smooth(rest, HalfWidth(_heartHz));
        _breathingHz = PeakSearch.BreathsPerMinute(breathing) / 60 ?? _breathingHz;
        _heartHz = Math.Clamp(PeakSearch.BeatsPerMinute(heart) / 60 ?? _heartHz, SlowestHeartHz, FastestHeartHz);
        return (breathing, heart);
    }

    private static int HalfWidth(double rateHz) => (int)Math.Ceiling(PengMethod.RateHz / (4 * rateHz));

    /// <summary>Equation 16, summed over every peak of the period.</summary>
    private static double Amplification(double[] signal, double[] breathing)
    {
        double original = 0, smoothed = 0;
        foreach (var peak in PeakSearch.Breaths(breathing))
        {
            var around = Math.Max(0, peak - PeakReach)..Math.Min(signal.Length, peak + PeakReach + 1);
            original += TensorPrimitives.Sum<double>(signal.AsSpan(around));
            smoothed += TensorPrimitives.Sum<double>(breathing.AsSpan(around));
        }

        return smoothed > 0 ? original / smoothed : 1;
    }
}
