namespace NanoBed.Vitals.Breathing;

/// <summary>The last minute of the smoothed signal at 5 Hz, less its drift.</summary>
internal sealed class BreathWave
{
    public const int TicksPerSample = 20;
    public const int SamplesPerSlot = Timing.TicksPerSlot / TicksPerSample;
    public const int Length = Timing.MostSlots * SamplesPerSlot;

    /// <summary>The value of a sample that movement or a gap spoiled.</summary>
    public const int Spoiled = int.MinValue;

    // The smoother's whole window must have passed a disturbance.
    private const int SettlingSamples = DynamicSmoother.WidestHalfWindow + 2;
    private const int DriftSamples = 12;
    private const int DepthSamples = 3 * SamplesPerSlot;

    private int _drift;
    private int _settling;
    private int _magnitudes;
    private int _goodSamples;
    private int _age;

    public int[] Samples { get; } = new int[Length];

    /// <summary>Where the oldest sample is, and the next one goes.</summary>
    public int Oldest { get; private set; }

    /// <summary>How many of the newest samples have been recorded.</summary>
    public int Count => _age;

    /// <summary>The mean magnitude of the last 30 s. One count is 50.</summary>
    public int Depth => _goodSamples > 0 ? _magnitudes / _goodSamples : 0;

    public void Spoil() => _settling = SettlingSamples;

    public void Forget()
    {
        _age = 0;
        _magnitudes = 0;
        _goodSamples = 0;
    }

    public void Add(int smoothed)
    {
        var leaving = _age < DepthSamples ? Spoiled : Samples[(Oldest + Length - DepthSamples) % Length];
        if (leaving != Spoiled)
        {
            _magnitudes -= leaving < 0 ? -leaving : leaving;
            _goodSamples--;
        }

        var sample = Spoiled;
        if (_settling > 0)
        {
            _settling--;
            _drift = smoothed;
        }
        else
        {
            sample = smoothed - _drift;
            _drift += sample / DriftSamples;
            _magnitudes += sample < 0 ? -sample : sample;
            _goodSamples++;
        }

        Samples[Oldest] = sample;
        Oldest = (Oldest + 1) % Length;
        _age += _age < Length ? 1 : 0;
    }
}
