namespace NanoBed.Protocol;

/// <summary>
/// Draws distinct cells from a seed, in ascending order, by selection sampling. Both ends run it, so addresses need
/// not travel. Asked for every cell, it is the full scan.
/// </summary>
internal sealed class RandomCells
{
    private uint _state;
    private int _cellCount;
    private int _nextCell;
    private int _wanted;

    public void Begin(int cellCount, int points, uint seed, int frame)
    {
        _state = Seeds.Mix(seed, frame);
        _cellCount = cellCount;
        _nextCell = 0;
        _wanted = points;
    }

    /// <summary>The next cell, or -1 after the last.</summary>
    public int Next()
    {
        var wanted = _wanted;
        if (wanted == 0)
        {
            return -1;
        }

        var state = _state;
        var left = _cellCount - _nextCell;
        while (left > wanted)
        {
            state ^= state << 13;
            state ^= state >> 17;
            state ^= state << 5;
            if ((int)(state >> 1) % left < wanted)
            {
                break;
            }

            left--;
        }

        _state = state;
        _wanted = wanted - 1;
        _nextCell = _cellCount - left + 1;
        return _cellCount - left;
    }
}
