namespace NanoBed.Vitals.Breathing;

/// <summary>Sums over some breaths. Each is counted twice: from rise to rise, and from fall to fall.</summary>
internal sealed class BreathTally
{
    private int _lengthChanges;
    private int _depthChanges;

    public int Count { get; private set; }

    public int Ticks { get; private set; }

    /// <summary>How many breaths could be compared with the one before.</summary>
    public int Pairs { get; private set; }

    public int RateDeciBpm => ((Timing.DeciTicksPerMinute * Count) + (Ticks / 2)) / Ticks;

    /// <summary>The mean change in length from one breath to the next.</summary>
    public int LengthChangePercent => Pairs > 0 ? _lengthChanges / Pairs : 100;

    public int DepthChangePercent => Pairs > 0 ? _depthChanges / Pairs : 100;

    public void Clear()
    {
        Count = 0;
        Ticks = 0;
        Pairs = 0;
        _lengthChanges = 0;
        _depthChanges = 0;
    }

    public void Add(int ticks)
    {
        Count++;
        Ticks += ticks;
    }

    public void AddPair(int lengthChangePercent, int depthChangePercent)
    {
        Pairs++;
        _lengthChanges += lengthChangePercent;
        _depthChanges += depthChangePercent;
    }
}
