namespace NanoBed.Protocol;

/// <summary>
/// The auto pattern: chooses the pairs of neighbouring cells to read, and writes their masks into the packet. A still
/// bed is read where it is loaded and restless; after a movement, a sweep reads every pair once.
/// </summary>
internal sealed class PairSchedule
{
    // Bounds the work of one call: after this many groups with nothing to read, a pair is read regardless.
    private const int MaxIdleGroups = 6;

    // A frame is a movement if its pairs changed by this much of their load.
    private const int MovementPercent = 40;

    // During a sweep, a change of the total by this factor means that it began on a corrupt frame or another body.
    private const int LevelJump = 4;

    // A pair's weight is its load plus this many times its change between readings, smoothed.
    private const int ChangeWeight = 160;
    private const int SmoothingShift = 2;

    // Weight for each unit of load, until the change is known.
    private const int UntriedWeight = 3;

    private readonly PacketWriter _packet;

    // The last cell of a mat with an odd number of them. Otherwise no pair starts there.
    private readonly int _oddCell;
    private readonly int _pairCount;
    private readonly int _pairsPerFrame;
    private readonly DueQueue _queue;
    private readonly Sweep _sweep;
    private readonly ushort[] _loads;
    private readonly int[] _weights;
    private readonly byte[] _lowestBit = new byte[256];
    private readonly byte[] _bitCount = new byte[256];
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
        _oddCell = (rows * cols) - 1;
        _pairCount = MatLayout.PairCount(rows * cols);
        _pairsPerFrame = pairsPerFrame;
        _queue = new DueQueue(_pairCount, pairsPerFrame);
        _sweep = new Sweep(cols, _pairCount, pairsPerFrame, seed);
        _loads = new ushort[_pairCount];
        _weights = new int[_pairCount];
        for (var mask = 1; mask < _lowestBit.Length; mask++)
        {
            _lowestBit[mask] = (byte)((mask & 1) == 0 ? _lowestBit[mask >> 1] + 1 : 0);
            _bitCount[mask] = (byte)(_bitCount[mask >> 1] + (mask & 1));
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
        if (mask == 0 && (mask = PlanNextGroups()) == 0)
        {
            return -1;
        }

        _mask = mask & (mask - 1);
        var cell = 2 * (_pair = _groupStart + _lowestBit[mask]);
        return cell != _oddCell ? cell : cell - 1;
    }

    /// <summary>Takes the sum of the pair that was just read, and sets when it is next due.</summary>
    public void Note(int load)
    {
        var pair = _pair;
        var change = load - _loads[pair];
        _loads[pair] = (ushort)load;
        _load += load;
        ref var weight = ref _weights[pair];
        if (_sweeping)
        {
            _weightSum += (UntriedWeight * load) - weight;
            _queue.Postpone(pair, weight = UntriedWeight * load, _sweep.Progress(pair));
            return;
        }

        if (change < 0)
        {
            change = -change;
        }

        _change += change;
        var gain = (load + (ChangeWeight * change) - weight) >> SmoothingShift;
        _weightSum += gain;
        _queue.Postpone(pair, weight += gain, DueQueue.WholeWait);
    }

    /// <summary>Writes masks until one names a pair, and returns that one; 0 if the frame is full.</summary>
    private int PlanNextGroups()
    {
        var unplanned = _unplanned;
        var end = _groupStart + MatLayout.PairsPerGroup;
        var forcedAt = end + (MaxIdleGroups * MatLayout.PairsPerGroup);
        var pairCount = _pairCount;
        var mask = 0;
        while (mask == 0 && unplanned > 0)
        {
            var start = _groupStart = end;
            if ((end += MatLayout.PairsPerGroup) > pairCount)
            {
                end = pairCount;
            }

            mask = _sweeping ? _sweep.Mask(start, end) : _queue.Mask(start, end);
            unplanned -= _bitCount[mask];

            // The header has promised a count, so drop pairs beyond it, and add some if the mat is running out.
            for (; unplanned < 0; unplanned++)
            {
                mask &= mask - 1;
            }

            for (; unplanned > pairCount - end || (start == forcedAt && mask == 0); unplanned--)
            {
                mask |= mask + 1;
            }

            _packet.Put8(mask);
        }

        _unplanned = unplanned;
        return mask;
    }
}
