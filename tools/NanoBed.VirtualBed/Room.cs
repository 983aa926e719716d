namespace NanoBed.VirtualBed;

/// <summary>A machine that shakes the bed at one frequency: on one channel, or on all when none is named.</summary>
internal readonly record struct Tone(double FrequencyHz, double Volts, int? Channel = null);

internal enum ChannelFault
{
    /// <summary>Shorted: the bias and nothing else.</summary>
    Flat,

    /// <summary>Stuck at the supply rail.</summary>
    Clipped,

    /// <summary>An open input, which picks up more hum than any sleeper gives signal.</summary>
    Unplugged,
}

/// <summary>Everything that reaches the piezos and is no sleeper. Volts are after the amplifier.</summary>
internal sealed record Room
{
    /// <summary>A little off its nominal value, as real mains is, so that its alias drifts.</summary>
    public double MainsHz { get; init; } = 49.97;

    public double HumVolts { get; init; } = 0.004;

    public double NoiseVolts { get; init; } = 0.003;

    /// <summary>The building's rumble: noise below a few hertz, common to all channels.</summary>
    public double RumbleVolts { get; init; } = 0.001;

    public IReadOnlyList<Tone> Tones { get; init; } = [];

    public IReadOnlyDictionary<int, ChannelFault> Faults { get; init; } = new Dictionary<int, ChannelFault>();
}
