namespace NanoBed.Firmware;

/// <summary>The beat of the acquisition loop.</summary>
internal static class Tick
{
    public const int RateHz = 100;
    public const int PeriodUs = 1_000_000 / RateHz;

    /// <summary>Work that fills what is left of a tick starts nothing new this long after the tick was due.</summary>
    public const int LastStartUs = 8_000;
}
