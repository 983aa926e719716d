using NanoBed.Analysis.Vitals;
using NanoBed.Analysis.Vitals.Breathing;

namespace NanoBed.Analysis.Events;

/// <summary>Runs the event detectors second by second, and reports only what happens to someone in the bed.</summary>
internal sealed class BedWatcher
{
    private const int LongestGapS = 10;
    private const int EntryWithinS = 90;

    private readonly SensorChannel[] _channels;
    private readonly Action<BedEvent> _completed;
    private readonly MovementDetector _movements;
    private readonly TurnDetector _turns;
    private readonly PauseDetector _pauses = new();
    private readonly LoadGate _load = new();

    // Held until it is known whether they were someone getting in, or whether the sleeper was still there after them.
    private readonly List<BedEvent> _held = [];
    private int _gapS;
    private BedEvent? _lastPause;

    public BedWatcher(SensorChannel[] channels, Action<BedEvent> completed)
    {
        (_channels, _completed) = (channels, completed);
        _movements = new MovementDetector(channels);
        _turns = new TurnDetector(channels);
        Presence = new PresenceTracker(completed);
    }

    public PresenceTracker Presence { get; }

    public bool? Loaded => _load.Loaded;

    /// <summary>Since when the signal has been free of movement and gaps; null during one.</summary>
    public long? StillFromS { get; private set; } = 0;

    private bool Occupied => Presence.State == Events.Presence.Occupied;

    /// <summary>The pause that is under way, or else the last one.</summary>
    public BedEvent? LatestPause(long nowS) => _pauses.Current(nowS) ?? _lastPause;

    public List<BedEvent> UnderWay(long nowS)
    {
        var events = new List<BedEvent>();
        if (Presence.State == Events.Presence.Empty)
        {
            events.Add(new BedEvent(BedEventKind.Empty, Presence.SinceS, nowS));
        }
        else if (Occupied && _movements.SinceS is { } sinceS)
        {
            events.Add(new BedEvent(BedEventKind.Movement, sinceS, nowS));
        }
        else if (_pauses.Current(nowS) is { } pause)
        {
            events.Add(pause);
        }

        return events;
    }

    /// <summary>Takes the second that has just ended, and finds whether it was still.</summary>
    public void Sense(long nowS, double? loadRatio)
    {
        _load.Update(nowS, loadRatio);
        _gapS = Array.TrueForAll(_channels, channel => channel.Missing) ? _gapS + 1 : 0;
        if (_gapS > 0)
        {
            EndMovement(_movements.SinceS is { } sinceS ? new BedEvent(BedEventKind.Movement, sinceS, nowS - 1) : null);
            _movements.Restart(nowS);
            StillFromS = null;
        }
        else if (_movements.Update(nowS) is { } movement)
        {
            EndMovement(movement);
            StillFromS = (long)movement.EndS;
        }
        else
        {
            StillFromS = _movements.SinceS is null ? StillFromS ?? nowS : null;
        }
    }

    /// <summary>Draws the conclusions of a second, after any beats and breaths in it have been sought.</summary>
    public void Conclude(long nowS, BreathTracker breathing, bool last)
    {
        UpdatePresence(nowS, last);
        if (!Occupied)
        {
            _turns.Cancel();
            Report(_pauses.End(Presence.SinceS));
            _held.RemoveAll(held => held.Kind == BedEventKind.Turn || held.EndS < nowS - EntryWithinS);
            return;
        }

        if (StillFromS is not { } stillFromS)
        {
            Report(_pauses.End(nowS - 1));
        }
        else
        {
            if (breathing.ShowsPauses(nowS) || _pauses.Current(nowS) is not null)
            {
                Report(_pauses.Update(nowS, stillFromS, breathing.Lead, breathing.PeriodS));
            }

            if (_turns.Update(nowS) is { } turn)
            {
                _held.Add(turn);
            }
        }

        bool Due(BedEvent held) => held.Kind == BedEventKind.Movement || Presence.LifeS > held.EndS;
        _held.Where(held => Due(held) && held.EndS > Presence.SinceS).ToList().ForEach(_completed);
        _held.RemoveAll(Due);
    }

    private void UpdatePresence(long nowS, bool last)
    {
        if (_load.Loaded is { } loaded)
        {
            Presence.Set(loaded ? Events.Presence.Occupied : Events.Presence.Empty, _load.SinceS);
            Presence.WaitFrom(nowS);
        }
        else if (_gapS >= LongestGapS)
        {
            Presence.Set(Events.Presence.Unknown, nowS - _gapS);
            Presence.WaitFrom(nowS);
        }
        else if (StillFromS is not null)
        {
            Presence.Update(nowS, last);
        }
    }

    private void EndMovement(BedEvent? ended)
    {
        if (ended is not { } movement)
        {
            return;
        }

        Presence.Moved(movement);
        _held.Add(movement);
        if (Occupied && movement.StartS > Presence.SinceS + LongestGapS)
        {
            _turns.Moved(movement);
        }
    }

    private void Report(BedEvent? ended)
    {
        if (ended is { } pause)
        {
            _lastPause = pause;
            _completed(pause);
        }
    }
}
