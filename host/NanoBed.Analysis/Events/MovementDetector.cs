using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals;

namespace NanoBed.Analysis.Events;

/// <summary>Finds the seconds in which the heart band is far louder than it has been on each channel.</summary>
internal sealed class MovementDetector(SensorChannel[] channels)
{
    private const int BaselineS = 30;
    private const int WarmUpS = 3;
    private const double OnsetRatio = 3;
    private const double CalmRatio = 2.2;
    private const int CalmS = 2;
    private const int SteadyS = 12;
    private const double SteadyRatio = 1.7;
    private const int LongestS = 90;

    // Where the heart band is all but silent, the edge of a deep breath would pass for a movement.
    private const double BreathShare = 0.1;

    // One channel in four must feel it, so a crackling wire is no movement.
    private const int ChannelsPerVote = 4;

    private readonly double[] _baselines = new double[channels.Length];
    private long _lastLoudS;
    private long _baselineFromS;

    /// <summary>When the movement that is under way began.</summary>
    public long? SinceS { get; private set; }

    /// <summary>Forgets the levels so far, which a gap has made meaningless.</summary>
    public void Restart(long nowS) => (SinceS, _baselineFromS) = (null, nowS);

    /// <summary>Takes the second that has just ended.</summary>
    /// <returns>The movement that is now known to be over, if any.</returns>
    public BedEvent? Update(long nowS)
    {
        if (SinceS is not { } sinceS)
        {
            Measure(nowS);
            if (nowS - _baselineFromS > WarmUpS && IsLoud(nowS - 1, OnsetRatio))
            {
                (SinceS, _lastLoudS) = (nowS - 1, nowS);
            }

            return null;
        }

        _lastLoudS = IsLoud(nowS - 1, CalmRatio) ? nowS : _lastLoudS;
        if (nowS - _lastLoudS >= CalmS || nowS - sinceS >= LongestS)
        {
            return End(sinceS, _lastLoudS);
        }

        // Someone who has lain down, or turned onto a sensor, leaves it louder for good.
        return nowS - sinceS > SteadyS && IsSteady(nowS) ? End(sinceS, nowS - SteadyS) : null;
    }

    private BedEvent End(long sinceS, long endS)
    {
        SinceS = null;
        _baselineFromS = endS - sinceS > CalmS || endS < _lastLoudS ? endS : _baselineFromS;
        return new BedEvent(BedEventKind.Movement, sinceS, endS);
    }

    private void Measure(long nowS)
    {
        var fromS = Math.Max(_baselineFromS, nowS - 1 - BaselineS);
        for (var c = 0; c < channels.Length; c++)
        {
            _baselines[c] = Math.Max(
                Series.Quantile(channels[c].HeartLevel.Slice(fromS, nowS - 1), 0.65),
                BreathShare * Series.Rms(channels[c].BreathLevel.Slice(fromS, nowS - 1)));
        }
    }

    private bool IsLoud(long second, double ratio) =>
        Carries(c => channels[c].HeartLevel[second] > ratio * _baselines[c]);

    private bool IsSteady(long nowS) => !Carries(c =>
    {
        var levels = channels[c].HeartLevel.Slice(nowS - SteadyS, nowS);
        return levels.Max() > SteadyRatio * Series.Quantile(levels, 0.65);
    });

    private bool Carries(Func<int, bool> votes)
    {
        int live = 0, ayes = 0;
        for (var c = 0; c < channels.Length; c++)
        {
            var aye = votes(c);
            live += aye || _baselines[c] > 0 ? 1 : 0;
            ayes += aye ? 1 : 0;
        }

        return ayes > 0 && ayes * ChannelsPerVote >= live;
    }
}
