namespace NanoBed.Vitals.Bed;

/// <summary>Tells a movement from the beats: a frame far louder than the loudest of most recent blocks.</summary>
internal sealed class MovementDetector
{
    // A block is long enough to hold a beat of the slowest heart.
    private const int FramesPerBlock = 5;
    private const int Blocks = 8;
    private const int LouderTimes = 3;

    private readonly int[] _blockPeaks = new int[Blocks];
    private int _filled;
    private int _block;
    private int _frames;
    private int _peak;

    /// <summary>Takes a frame's level in the beat band. A level under the floor is never a movement.</summary>
    public bool IsMovement(int level, int floor)
    {
        var quieterBlocks = 0;
        var bound = level > floor ? level / LouderTimes : 0;
        for (var i = 0; i < _filled; i++)
        {
            quieterBlocks += _blockPeaks[i] < bound ? 1 : 0;
        }

        _peak = level > _peak ? level : _peak;
        if (++_frames == FramesPerBlock)
        {
            _blockPeaks[_block] = _peak;
            _block = (_block + 1) % Blocks;
            _filled += _filled < Blocks ? 1 : 0;
            _frames = 0;
            _peak = 0;
        }

        return quieterBlocks * 2 > _filled;
    }

    /// <summary>Forgets the usual level, which belonged to another channel.</summary>
    public void Restart()
    {
        _filled = 0;
        _block = 0;
        _frames = 0;
        _peak = 0;
    }
}
