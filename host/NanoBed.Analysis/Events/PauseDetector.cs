using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals;

namespace NanoBed.Analysis.Events;

/// <summary>Finds where the breathing movement falls to a fraction of what it was just before.</summary>
internal sealed class PauseDetector
{
    public const double ShortestS = 10;

    private const int RateHz = SensorChannel.BreathRateHz;
    private const int LookBackS = 60;
    private const int QuietToOpenS = 5;
    private const int BreathingBeforeS = 8;
    private const double QuietShare = 0.3;
    private const double ResumedShare = 0.4;

    // A piezo goes on settling after the last breath, so the start is dated by a stroke larger than that.
    private const double BreathShare = 0.5;

    private SensorChannel? _channel;
    private double _usualStroke;
    private double _startS;
    private int _lag;

    /// <summary>The pause that is under way, once it has lasted long enough to be one.</summary>
    public BedEvent? Current(long nowS) =>
        _channel is not null && nowS - _startS >= ShortestS ? new BedEvent(BedEventKind.Pause, _startS, nowS) : null;

    /// <summary>Ends the pause, if any, at a time when something else took over.</summary>
    public BedEvent? End(double endS)
    {
        var open = _channel is not null;
        _channel = null;
        return open && endS - _startS >= ShortestS ? new BedEvent(BedEventKind.Pause, _startS, endS) : null;
    }

    /// <summary>Takes a still second of a sleeper whose breathing is known.</summary>
    /// <returns>The pause that has just ended, if any.</returns>
    public BedEvent? Update(long nowS, long stillFromS, SensorChannel lead, double periodS)
    {
        if (_channel is null)
        {
            _lag = (int)(Math.Clamp(periodS / 2, 0.7, 2.5) * RateHz);
            TryOpen(nowS, Math.Max(stillFromS, nowS - LookBackS), lead);
            return null;
        }

        var strokes = Strokes(_channel, nowS - QuietToOpenS - 1, nowS);
        var resumed = Array.FindIndex(strokes, stroke => stroke > ResumedShare * _usualStroke);
        return resumed < 0 ? null : End(nowS - (strokes.Length - resumed + _lag / 2.0) / RateHz);
    }

    private void TryOpen(long nowS, long fromS, SensorChannel lead)
    {
        if (nowS - fromS < BreathingBeforeS + QuietToOpenS + 3)
        {
            return;
        }

        var strokes = Strokes(lead, fromS, nowS);
        var latest = strokes[^(QuietToOpenS * RateHz)..].Max();
        if (latest >= QuietShare * strokes.Max())
        {
            return;
        }

        // Earlier pauses are left out of what counts as usual, and a few deep breaths do not raise it.
        var moving = Array.FindAll(strokes, stroke => stroke > latest);
        var usual = Math.Min(Series.Quantile(moving, 0.7), Series.Quantile(strokes, 0.85));
        var lastMoving = Array.FindLastIndex(strokes, stroke => stroke > BreathShare * usual);
        if (latest < QuietShare * usual && lastMoving >= BreathingBeforeS * RateHz - _lag)
        {
            (_channel, _usualStroke) = (lead, usual);
            _startS = nowS - (strokes.Length - lastMoving + _lag) / RateHz;
        }
    }

    /// <summary>How far the chest moved in each half breath. Drift and heartbeats hardly count.</summary>
    private double[] Strokes(SensorChannel channel, long fromS, long toS)
    {
        var reach = _lag / 3;
        var wave = Series.MovingMean(channel.Breath.Slice(fromS * RateHz, toS * RateHz), reach);
        var strokes = new double[wave.Length - _lag - 2 * reach];
        for (var i = 0; i < strokes.Length; i++)
        {
            strokes[i] = Math.Abs(wave[i + reach + _lag] - wave[i + reach]);
        }

        return strokes;
    }
}
