namespace NanoBed.Vitals.Heart;

/// <summary>Keeps the 3-10 Hz band of the beats' waves, at 50 Hz, a frame at a time.</summary>
/// <remarks>
/// Subtracting the smoothed wave (Peng, equation 15) leaves the breath's harmonics, which can outweigh a beat. A slope
/// and a third-order high-pass at 2 Hz remove them too.
/// </remarks>
internal sealed class BeatFilter
{
    public const int TicksPerSample = 2;
    public const int FrameSamples = Timing.TicksPerFrame / TicksPerSample;

    private const int HeadroomBits = 3;

    // At 50 Hz a coefficient of a quarter puts each pole at 2 Hz.
    private const int PoleShift = 2;

    private int _last;
    private int _beforeLast;
    private int _trend;
    private int _low;
    private int _band;
    private int _magnitudes;

    /// <summary>The frame being filled.</summary>
    public int[] Samples { get; } = new int[FrameSamples];

    /// <summary>Continues from this input as if it had always been there.</summary>
    public void Restart(int input)
    {
        _last = input;
        _beforeLast = input;
        _trend = 0;
        _low = 0;
        _band = 0;
    }

    public void Add(int input, int index)
    {
        var slope = ((input - _beforeLast) << HeadroomBits) - _trend;
        _beforeLast = _last;
        _last = input;
        _trend += slope >> PoleShift;
        _low += _band >> PoleShift;
        var high = slope - _low - _band;
        _band += high >> PoleShift;
        Samples[index] = high;
        _magnitudes += high < 0 ? -high : high;
    }

    /// <summary>The mean magnitude of the frame just filled. At 5 Hz, one count gives about 70.</summary>
    public int TakeLevel()
    {
        var level = _magnitudes / FrameSamples;
        _magnitudes = 0;
        return level;
    }
}
