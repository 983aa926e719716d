namespace NanoBed.Vitals.Breathing;

/// <summary>Peng's dynamic smoothing (equation 14) at 10 Hz: a mean over half of the latest breath's length.</summary>
internal sealed class DynamicSmoother
{
    public const int TicksPerSample = 10;

    /// <summary>The output lags by this many samples whatever the window, so a new window shifts no breath.</summary>
    public const int WidestHalfWindow = 6;

    private const int StartingRateDeciBpm = 300;
    private const int RingMask = 15;

    // Running totals. They wrap around, and their differences stay right.
    private readonly int[] _totals = new int[RingMask + 1];
    private int _newest;
    private int _halfWindow;

    public DynamicSmoother() => Adapt(0);

    /// <summary>Sets W = Fs / 4r. Peng has no upper bound, but a wider window would erase a sudden fast rate.</summary>
    public void Adapt(int rateDeciBpm)
    {
        var rate = rateDeciBpm > 0 ? rateDeciBpm : StartingRateDeciBpm;
        var halfWindow = (Timing.DeciTicksPerMinute / TicksPerSample / (4 * rate)) - 1;
        _halfWindow = halfWindow > WidestHalfWindow ? WidestHalfWindow : halfWindow;
    }

    public void Add(int sample)
    {
        var total = _totals[_newest] + sample;
        _newest = (_newest + 1) & RingMask;
        _totals[_newest] = total;
    }

    public int Mean()
    {
        var centre = _newest - WidestHalfWindow;
        var sum = _totals[(centre + _halfWindow) & RingMask] - _totals[(centre - _halfWindow - 1) & RingMask];
        return sum / ((2 * _halfWindow) + 1);
    }
}
