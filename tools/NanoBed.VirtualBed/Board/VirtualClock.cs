namespace NanoBed.VirtualBed.Board;

/// <summary>Time on the virtual bed. It moves only when hardware is used or the firmware waits.</summary>
internal sealed class VirtualClock
{
    public long NowUs { get; private set; }

    public double NowS => NowUs / 1e6;

    public void Spend(long durationUs) => NowUs += durationUs;

    public void SkipTo(long timeUs) => NowUs = Math.Max(NowUs, timeUs);
}
