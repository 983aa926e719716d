namespace NanoBed.Vitals;

/// <summary>The clock that every stage keeps: 10 ms ticks, 0.4 s frames and 10 s slots.</summary>
internal static class Timing
{
    public const int TicksPerSecond = 100;
    public const int TicksPerFrame = 40;
    public const int FramesPerSlot = 25;
    public const int SlotS = 10;
    public const int TicksPerSlot = TicksPerFrame * FramesPerSlot;

    /// <summary>The slots of the longest period.</summary>
    public const int MostSlots = 6;

    /// <summary>Over one cycle's length in ticks, this gives tenths of a cycle a minute.</summary>
    public const int DeciTicksPerMinute = 10 * 60 * TicksPerSecond;
}
