namespace NanoBed.Protocol;

/// <summary>Reads every pair once in as few frames as it can, with each frame spread evenly over the mat.</summary>
internal sealed class Sweep
{
    // Steps of the R2 low-discrepancy sequence, out of 256: down one row, and across one pair.
    private const int PhasePerRow = 146;
    private const int PhasePerPair = 193;
    private const int Phases = 256;

    private readonly int _pairCount;
    private readonly int _pairsPerFrame;

    // Each pair's place in the order of reading, which is a circle.
    private readonly ushort[] _ranks;
    private int _frameStart;
    private int _sweepStart;
    private int _pairsLeft;

    public Sweep(int cols, int pairCount, int pairsPerFrame, uint seed)
    {
        _pairCount = pairCount;
        _pairsPerFrame = pairsPerFrame;
        _frameStart = (int)(seed % (uint)pairCount);
        _ranks = new ushort[pairCount];
        Restart(underWay: false);

        // A counting sort by phase.
        var firstRank = new ushort[Phases + 1];
        for (var pair = 0; pair < pairCount; pair++)
        {
            firstRank[Phase(pair, cols) + 1]++;
        }

        for (var phase = 1; phase < Phases; phase++)
        {
            firstRank[phase] += firstRank[phase - 1];
        }

        for (var pair = 0; pair < pairCount; pair++)
        {
            _ranks[pair] = firstRank[Phase(pair, cols)]++;
        }
    }

    /// <summary>Starts again. A frame of a sweep that was under way counts as the first of the new one.</summary>
    public void Restart(bool underWay)
    {
        _pairsLeft = underWay ? _pairCount - _pairsPerFrame : _pairCount;
        _sweepStart = underWay ? _frameStart : (_frameStart + _pairsPerFrame) % _pairCount;
    }

    /// <summary>Starts the next frame. False once the sweep is over.</summary>
    public bool Advance()
    {
        if (_pairsLeft <= 0)
        {
            return false;
        }

        _frameStart = (_frameStart + _pairsPerFrame) % _pairCount;
        _pairsLeft -= _pairsPerFrame;
        return true;
    }

    /// <summary>A bit for each pair from start on that this frame reads.</summary>
    public int Mask(int start, int end)
    {
        var ranks = _ranks;
        var pairCount = _pairCount;
        var shift = pairCount - _frameStart;
        var pairsPerFrame = _pairsPerFrame;
        var mask = 0;
        for (var pair = start; pair < end; pair++)
        {
            if ((ranks[pair] + shift) % pairCount < pairsPerFrame)
            {
                mask |= 1 << (pair - start);
            }
        }

        return mask;
    }

    /// <summary>How late in the sweep a pair comes, out of <see cref="DueQueue.WholeWait"/>.</summary>
    public int Progress(int pair) =>
        (_ranks[pair] + _pairCount - _sweepStart) % _pairCount * DueQueue.WholeWait / _pairCount;

    private static int Phase(int pair, int cols) =>
        ((2 * pair / cols * PhasePerRow) + (2 * pair % cols * PhasePerPair / 2)) % Phases;
}
