namespace NanoBed.Vitals.Heart;

/// <summary>Finds the run of beat intervals that best explains the frames, by dynamic programming.</summary>
/// <remarks>
/// A path earns the score of its lag in each frame and pays for each change of lag. Unlike one long autocorrelation,
/// it follows a heart that speeds up and slows down with every breath.
/// </remarks>
internal sealed class IntervalTracker
{
    /// <summary>187 beats a minute.</summary>
    public const int ShortestLag = 16;

    /// <summary>33 beats a minute.</summary>
    public const int LongestLag = Lags - 2;

    private const int Lags = BeatCorrelator.Lags;

    // Changing the interval by a tenth costs 0.4 of a usual frame's energy.
    private const int ChangeCost = 4 * BeatCorrelator.UsualEnergy;

    // Two beats repeat as well as one does, so each doubling of the lag earns 15% less.
    private const int WeightBits = 12;
    private const int WeightLossPerLog = 886;
    private const int Unreachable = int.MinValue / 2;

    private readonly int[] _earnings = new int[Lags];
    private readonly short[] _weights = new short[Lags];
    private readonly byte[] _origins = new byte[Timing.FramesPerSlot * Lags];
    private int _carried;
    private int _carriedOrigin;
    private int _lead;
    private int _nextLead;

    public IntervalTracker()
    {
        var weight = 1 << WeightBits;
        for (var lag = ShortestLag; lag <= LongestLag; lag++)
        {
            _weights[lag] = (short)weight;
            weight -= (WeightLossPerLog + (lag / 2)) / lag;
        }
    }

    /// <summary>Where the best path stands after the newest frame.</summary>
    public int BestLag { get; private set; } = ShortestLag;

    /// <summary>The lag that the best path to this one had a frame earlier.</summary>
    public int Origin(int row, int lag) => _origins[row + lag];

    /// <summary>The first sweep of a frame, upwards: lets paths lengthen their interval.</summary>
    public void Lengthen(int fromLag, int toLag, int row)
    {
        var earnings = _earnings;
        var origins = _origins;
        var carried = fromLag == ShortestLag ? Unreachable : _carried;
        var origin = _carriedOrigin;
        for (var lag = fromLag; lag <= toLag; lag++)
        {
            carried -= ChangeCost / lag;
            if (earnings[lag] >= carried)
            {
                carried = earnings[lag];
                origin = lag;
            }

            earnings[lag] = carried;
            origins[row + lag] = (byte)origin;
        }

        _carried = carried;
        _carriedOrigin = origin;
    }

    /// <summary>The second sweep, downwards: lets paths shorten their interval, and pays the scores.</summary>
    public void ShortenAndPay(int fromLag, int toLag, short[] table, int row)
    {
        if (fromLag == LongestLag)
        {
            // Earnings are kept relative to the leader's, so that they never overflow.
            _carried = Unreachable;
            _lead = _nextLead;
            _nextLead = Unreachable;
        }

        var earnings = _earnings;
        var origins = _origins;
        var carried = _carried;
        var origin = _carriedOrigin;
        for (var lag = fromLag; lag >= toLag; lag--)
        {
            carried -= ChangeCost / lag;
            if (earnings[lag] >= carried)
            {
                carried = earnings[lag];
                origin = origins[row + lag];
            }

            origins[row + lag] = (byte)origin;
            var earned = carried - _lead + ((table[row + lag] * _weights[lag]) >> WeightBits);
            earnings[lag] = earned;
            if (earned > _nextLead)
            {
                _nextLead = earned;
                BestLag = lag;
            }
        }

        _carried = carried;
        _carriedOrigin = origin;
    }
}
