using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals;

namespace NanoBed.Analysis.Events;

/// <summary>
/// Decides whether someone is in the bed. No level means anything without calibration, so it takes breathing or a
/// heartbeat to prove a sleeper. Their levels are then known, and the bed stays occupied while those last.
/// </summary>
internal sealed class PresenceTracker(Action<BedEvent> emptied)
{
    private const int ShortestEmptyS = 5;
    private const int RecentS = 8;
    private const double CollapsedShare = 0.3;
    private const int SameOccasionS = 20;

    // How long signs of life may be absent: at the start, when the sensors have fallen silent after a movement, when
    // only the breathing has gone after one, when it has gone without one, and when the levels are as they were.
    private const int FirstVerdictS = 30;
    private const int SilenceS = 12;
    private const int AfterMovementS = 40;
    private const int LongestPauseS = 120;
    private const int UnchangedS = 300;

    private Level? _heart;
    private Level? _breath;
    private double _doubtS = double.NegativeInfinity;
    private BedEvent _movement = new(BedEventKind.Movement, double.NegativeInfinity, double.NegativeInfinity);

    public Presence State { get; private set; }

    /// <summary>When the present state began, which is earlier than it could be known.</summary>
    public double SinceS { get; private set; }

    /// <summary>When there was last a sign of someone.</summary>
    public double LifeS { get; private set; }

    /// <summary>Whether there is a hint of life, which proves nobody but puts off a verdict of empty.</summary>
    public bool InDoubt { get; set; }

    public void Moved(BedEvent movement) => _movement = movement;

    public void SawHeart(SensorChannel lead, double firstS, double lastS)
    {
        _heart = Level.Of(lead.HeartLevel, firstS, lastS);
        SawLife(_heart, firstS, lastS);
    }

    public void SawBreathing(SensorChannel lead, double firstS, double lastS)
    {
        _breath = Level.Of(lead.BreathLevel, firstS, lastS);
        SawLife(_breath, firstS, lastS);
    }

    /// <summary>Takes the verdict of something that knows better: the mat, or a gap in the signal.</summary>
    public void Set(Presence state, double sinceS)
    {
        if (state == State)
        {
            return;
        }

        if (State == Presence.Empty && sinceS - SinceS >= ShortestEmptyS)
        {
            emptied(new BedEvent(BedEventKind.Empty, SinceS, sinceS));
        }

        (State, SinceS) = (state, Math.Max(SinceS, sinceS));
        if (state != Presence.Occupied)
        {
            _heart = _breath = null;
        }
    }

    /// <summary>Notes that the mat or the start of the signal gives the waiting a new beginning.</summary>
    public void WaitFrom(double nowS) => LifeS = Math.Max(LifeS, nowS);

    /// <summary>Takes a still second. At the end of a recording there is no more to wait for.</summary>
    public void Update(long nowS, bool last)
    {
        var moved = _movement.EndS > LifeS;
        var quietFromS = Math.Max(LifeS, _movement.EndS);
        var quietS = nowS - quietFromS;
        _doubtS = InDoubt ? nowS : _doubtS;
        if (State == Presence.Unknown && nowS - LifeS >= (last ? SilenceS : FirstVerdictS) && nowS - _doubtS > SilenceS)
        {
            Set(Presence.Empty, LifeS);
        }
        else if (State == Presence.Occupied && quietS >= Patience(nowS, (int)quietS, moved, last))
        {
            Set(Presence.Empty, quietFromS);
        }
    }

    private int Patience(long nowS, int quietS, bool moved, bool last)
    {
        var recentS = Math.Clamp(quietS, 1, RecentS);
        var (heartGone, breathGone) = (_heart?.HasCollapsed(nowS, recentS), _breath?.HasCollapsed(nowS, recentS));

        // A pause in breathing leaves the heartbeat, and nobody leaves a bed without moving.
        var silent = (heartGone == true && breathGone != false) || (moved && heartGone is null && breathGone == true);
        if (silent || (moved && heartGone == true))
        {
            return last ? ShortestEmptyS : silent ? SilenceS : AfterMovementS;
        }

        return breathGone != true || nowS - _doubtS <= SilenceS ? UnchangedS : moved ? AfterMovementS : LongestPauseS;
    }

    private void SawLife(Level level, double firstS, double lastS)
    {
        if (State != Presence.Occupied && lastS > SinceS)
        {
            var cameIn = firstS - _movement.EndS < SameOccasionS;
            var sinceS = cameIn ? _movement.StartS : firstS;

            // A band that was as loud before the first sign of life says that the sleeper was there, unrecognised.
            var unrecognised = !cameIn && sinceS - SinceS < UnchangedS && level.WasAsLoudBefore((long)sinceS);
            Set(Presence.Occupied, unrecognised || sinceS - SinceS < SameOccasionS ? SinceS : sinceS);
        }

        LifeS = Math.Max(LifeS, lastS);
    }

    /// <summary>How loud a band was while it showed life.</summary>
    private sealed record Level(History Seconds, double Usual)
    {
        public static Level Of(History seconds, double fromS, double toS) =>
            new(seconds, Series.Median(seconds.Slice((long)fromS, (long)toS)));

        public bool WasAsLoudBefore(long timeS) =>
            Series.Median(Seconds.Slice(timeS - SameOccasionS, timeS)) > 2 * CollapsedShare * Usual;

        public bool HasCollapsed(long nowS, int overS) =>
            Series.Median(Seconds.Slice(nowS - overS, nowS)) < CollapsedShare * Usual;
    }
}
