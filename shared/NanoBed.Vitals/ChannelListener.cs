using NanoBed.Vitals.Bed;
using NanoBed.Vitals.Breathing;
using NanoBed.Vitals.Heart;

namespace NanoBed.Vitals;

/// <summary>Splits the selected channel into a breathing wave and frames of beats, less any disturbance.</summary>
internal sealed class ChannelListener
{
    private const int FullScale = 4095;

    // Five ticks, taken twice a tick apart, cancel 50 Hz and the 40 Hz that 60 Hz mains folds to.
    private const int HumTicks = 5;

    // In the beat filter's units: three counts. The breath's own harmonics stay under a share of its depth.
    private const int FaintestMovement = 200;
    private const int HarmonicsPercentOfDepth = 80;

    private readonly int[] _lastCounts = new int[HumTicks];
    private readonly BeatFilter _filter = new();
    private readonly MovementDetector _movement = new();
    private int _lastIndex;
    private int _humSum;
    private int _breathSum;
    private bool _broken = true;
    private bool _frameBroken;
    private bool _frameClipped;

    public DynamicSmoother Smoother { get; } = new();

    public BreathWave Wave { get; } = new();

    public BeatFinder Beats { get; } = new();

    /// <summary>The next count does not follow on from the last.</summary>
    public void Break() => _broken = true;

    /// <summary>The counts will come from another channel, or from long after the last.</summary>
    public void Retune()
    {
        _broken = true;
        _movement.Restart();
    }

    /// <summary>Takes a count and its place in the frame.</summary>
    public void Add(int count, int tick)
    {
        if (_broken)
        {
            Resume(count);
        }

        if (count is <= 0 or >= FullScale)
        {
            _frameClipped = true;
        }

        var before = _humSum;
        _lastIndex = (_lastIndex + 1) % HumTicks;
        _humSum = before + count - _lastCounts[_lastIndex];
        _lastCounts[_lastIndex] = count;
        if (tick % BeatFilter.TicksPerSample == 0)
        {
            return;
        }

        _filter.Add(before + _humSum, tick / BeatFilter.TicksPerSample);
        _breathSum += before + _humSum;
        if (tick % DynamicSmoother.TicksPerSample == DynamicSmoother.TicksPerSample - 1)
        {
            Smoother.Add(_breathSum);
            _breathSum = 0;
            if (tick % BreathWave.TicksPerSample == BreathWave.TicksPerSample - 1)
            {
                Wave.Add(Smoother.Mean());
            }
        }
    }

    /// <summary>Hands on the full frame, before the next one's first sample. True if it held a movement.</summary>
    public bool EndFrame()
    {
        var level = _filter.TakeLevel();
        var floor = FaintestMovement + (Wave.Depth * HarmonicsPercentOfDepth / 100);
        var moved = !_frameBroken && _movement.IsMovement(level, floor);
        if (moved)
        {
            Wave.Spoil();
        }

        if (moved || _frameBroken || _frameClipped)
        {
            Beats.DropFrame();
        }
        else
        {
            Beats.AddFrame(_filter.Samples, level);
        }

        _frameBroken = false;
        _frameClipped = false;
        return moved;
    }

    private void Resume(int count)
    {
        for (var i = 0; i < HumTicks; i++)
        {
            _lastCounts[i] = count;
        }

        _humSum = HumTicks * count;
        _filter.Restart(2 * _humSum);
        Wave.Spoil();
        _broken = false;
        _frameBroken = true;
    }
}
