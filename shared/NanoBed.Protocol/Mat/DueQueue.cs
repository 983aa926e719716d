namespace NanoBed.Protocol;

/// <summary>
/// Weighted fair queuing without a sort. Each pair is due at a tick, further ahead the less it weighs, and each frame
/// moves the clock on until enough pairs are due. A ring counts the pairs that are due at each tick.
/// </summary>
internal sealed class DueQueue
{
    public const int WholeWait = 1 << WaitShift;

    private const int WaitShift = 8;
    private const int TicksPerFrame = 8;
    private const int MaxTicksPerFrame = 32;

    // Every pair weighs this much of the mean on top of its own weight, so that none is forgotten.
    private const int FloorPercent = 20;

    private readonly int _pairsPerFrame;
    private readonly int _meanWait;
    private readonly int[] _due;
    private readonly ushort[] _counts;
    private readonly int _ringMask;

    // Ticks wrap around, so they are only ever compared by their difference.
    private int _now;
    private int _ties;
    private int _overdue;
    private int _floor;
    private int _waitTimesWeight;

    public DueQueue(int pairCount, int pairsPerFrame)
    {
        _pairsPerFrame = pairsPerFrame;
        _meanWait = TicksPerFrame * pairCount / pairsPerFrame;
        var longestWait = _meanWait * (100 + FloorPercent) / FloorPercent;
        _due = new int[pairCount];
        _overdue = pairCount;
        while (_ringMask <= longestWait)
        {
            _ringMask = (2 * _ringMask) + 1;
        }

        _counts = new ushort[_ringMask + 1];
    }

    /// <summary>Starts a frame whose pairs something else chooses.</summary>
    public void Pause(int meanWeight)
    {
        _floor = (meanWeight * FloorPercent / 100) + 1;
        _waitTimesWeight = _meanWait * (meanWeight + _floor);
    }

    /// <summary>Starts a frame, and moves the clock on until a frame's worth of pairs is due.</summary>
    public void Advance(int meanWeight)
    {
        Pause(meanWeight);
        var overdue = _overdue;
        var now = _now;
        var newest = 0;
        for (var ticks = 0; ticks == 0 || (overdue < _pairsPerFrame && ticks < MaxTicksPerFrame); ticks++)
        {
            var slot = ++now & _ringMask;
            newest = _counts[slot];
            _counts[slot] = 0;
            overdue += newest;
        }

        // Of the pairs that are due at the very last tick, only so many fit.
        _ties = newest - (overdue - _pairsPerFrame);
        _overdue = overdue;
        _now = now;
    }

    /// <summary>A bit for each pair from start on that is due. Call it once a frame for each group.</summary>
    public int Mask(int start, int end)
    {
        var due = _due;
        var now = _now;
        var mask = 0;
        for (var pair = start; pair < end; pair++)
        {
            if (due[pair] - now <= 0 && (due[pair] != now || _ties-- > 0))
            {
                mask |= 1 << (pair - start);
            }
        }

        return mask;
    }

    /// <summary>Sends a pair back into the queue, for a share of its wait out of <see cref="WholeWait"/>.</summary>
    public void Postpone(int pair, int weight, int share)
    {
        var now = _now;
        var due = _due[pair];
        var wait = (_waitTimesWeight / (weight + _floor) * share) >> WaitShift;
        if (due - now > 0)
        {
            _counts[due & _ringMask]--;
            due = now;
        }
        else
        {
            // A pair that was kept waiting comes back that much sooner.
            _overdue--;
        }

        if ((due += wait) - now <= 0)
        {
            due = now + 1;
        }

        _due[pair] = due;
        _counts[due & _ringMask]++;
    }
}
