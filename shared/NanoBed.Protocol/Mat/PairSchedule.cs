namespace NanoBed.Protocol;

/// <summary>
/// The auto pattern: chooses the pairs of neighbouring cells to read, and writes their masks into the packet. A still
/// bed is read where it is loaded and restless; after a movement, a sweep reads every pair once.
/// </summary>
internal sealed class PairSchedule
{
    // Bounds the work of one call: after this many groups with nothing to read, a pair is read regardless.
    private const int MaxIdleGroups = 4;

    // A frame is a movement if its pairs changed by this much of their load.
    private const int MovementPercent = 40;

    // During a sweep, a change of the total by this factor means that it began on a corrupt frame or another body.
    private const int LevelJump = 4;

    // A pair's weight is its load plus this many times its change between readings, smoothed.
    private const int ChangeWeight = 100;
    private const int SmoothingShift = 2;

    // Weight for each unit of load, until the change is known.
    private const int UntriedWeight = 2;

    private readonly PacketWriter _packet;
    private readonly int _cellCount;
    private readonly int _pairCount;
    private readonly int _pairsPerFrame;
    private readonly DueQueue _queue;
    private readonly Sweep _sweep;
    private readonly ushort[] _loads;
    private readonly int[] _weights;
    private readonly byte[] _lowestBit = new byte[256];
    private long _weightSum;
    private bool _sweeping = true;
    private int _unplanned;
    private int _groupStart;
    private int _mask;
    private int _pair;
    private int _load;
    private int _earlierLoad;
    private int _change;

    public PairSchedule(int rows, int cols, int pairsPerFrame, uint seed, PacketWriter packet)
    {
        _packet = packet;
        _cellCount = rows * cols;
        _pairCount = MatLayout.PairCount(_cellCount);
        _pairsPerFrame = pairsPerFrame;
        _queue = new DueQueue(_pairCount, pairsPerFrame);
        _sweep = new Sweep(cols, _pairCount, pairsPerFrame, seed);
        _loads = new ushort[_pairCount];
        _weights = new int[_pairCount];
        for (var mask = 2; mask < _lowestBit.Length; mask += 2)
        {
            _lowestBit[mask] = (byte)(_lowestBit[mask >> 1] + 1);
        }
    }

    public void Begin()
    {
        // A sweep must not start again on the very change that it is catching up with.
        var moved = _sweeping
            ? _earlierLoad > 0 && (_load > LevelJump * _earlierLoad || _earlierLoad > LevelJump * _load)
            : 100L * _change > (long)MovementPercent * _load;
        if (moved)
        {
            _sweep.Restart(underWay: _sweeping);
        }

        var wasSweeping = _sweeping;
        _sweeping = _sweep.Advance();
        if (_sweeping)
        {
            _queue.Pause((int)((long)UntriedWeight * _load / _pairsPerFrame));
        }
        else
        {
            _queue.Advance((int)(_weightSum / _pairCount));
        }

        _earlierLoad = wasSweeping ? _load + 1 : 0;
        _load = _change = _mask = 0;
        _groupStart = -MatLayout.PairsPerGroup;
        _unplanned = _pairsPerFrame;
    }

    /// <summary>The first cell of the next pair, or -1 after the last.</summary>
    public int NextPair()
    {
        var mask = _mask;
        if (mask == 0)
        {
            if (_unplanned == 0)
            {
                return -1;
            }

            mask = PlanNextGroups();
        }

        _mask = mask & (mask - 1);
        var cell = 2 * (_pair = _groupStart + _lowestBit[mask]);
        return cell + 1 < _cellCount ? cell : cell - 1;
    }

    /// <summary>Takes the sum of the pair that was just read, and sets when it is next due.</summary>
    public void Note(int load)
    {
        var pair = _pair;
        var change = load - _loads[pair];
        if (change < 0)
        {
            change = -change;
        }

        _loads[pair] = (ushort)load;
        _load += load;
        _change += change;
        var earlier = _weights[pair];
        var weight = _sweeping
            ? UntriedWeight * load
            : earlier + ((load + (ChangeWeight * change) - earlier) >> SmoothingShift);
        _weights[pair] = weight;
        _weightSum += weight - earlier;
        _queue.Postpone(pair, weight, _sweeping ? _sweep.Progress(pair) : DueQueue.WholeWait);
    }

    /// <summary>Writes masks until one names a pair, and returns that one.</summary>
    private int PlanNextGroups()
    {
        for (var idle = 0; ; idle++)
        {
            var start = _groupStart += MatLayout.PairsPerGroup;
            var end = start + MatLayout.PairsPerGroup < _pairCount ? start + MatLayout.PairsPerGroup : _pairCount;
            var mask = _sweeping ? _sweep.Mask(start, end) : _queue.Mask(start, end);
            var unplanned = _unplanned;
            for (var bits = mask; bits != 0; bits &= bits - 1)
            {
                unplanned--;
            }

            // The header has promised a count, so drop pairs beyond it, and add some if the mat is running out.
            for (; unplanned < 0; unplanned++)
            {
                mask &= mask - 1;
            }

            for (; unplanned > _pairCount - end || (mask == 0 && idle == MaxIdleGroups); unplanned--)
            {
                mask |= mask + 1;
            }

            _unplanned = unplanned;
            _packet.Put8(mask);
            if (mask != 0)
            {
                return mask;
            }
        }
    }
}
