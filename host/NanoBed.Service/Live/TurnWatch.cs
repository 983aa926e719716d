using NanoBed.Analysis.Posture;

namespace NanoBed.Service.Live;

/// <summary>
/// Counts turns. A false one would hide a long time under load, so while the mat knows the posture only a change of
/// posture counts, and the piezos are believed only without it.
/// </summary>
internal sealed class TurnWatch(Action<long, long> turned)
{
    // A posture has to hold this long, so that a wavering classifier makes no turns.
    private const long SettledUs = 20_000_000;
    private const long SameTurnUs = 45_000_000;

    private BodyPosture _settled;
    private BodyPosture _candidate;
    private long _candidateSinceUs;
    private long _knownUs;
    private long _lastTurnUs = -SameTurnUs;

    public void SawTurn(long startUs, long endUs)
    {
        if (!IsLying(_settled) || _knownUs < endUs)
        {
            Count(startUs, endUs);
        }
    }

    public void SawPosture(BodyPosture posture, long timeUs)
    {
        _knownUs = IsLying(posture) ? timeUs : _knownUs;
        if (posture != _candidate && posture != BodyPosture.Unknown)
        {
            (_candidate, _candidateSinceUs) = (posture, timeUs);
        }

        if (posture == _candidate && posture != _settled && timeUs - _candidateSinceUs >= SettledUs)
        {
            if (IsLying(_settled) && IsLying(posture))
            {
                Count(_candidateSinceUs, _candidateSinceUs);
            }

            _settled = posture;
        }
    }

    private void Count(long startUs, long endUs)
    {
        if (Math.Abs(startUs - _lastTurnUs) >= SameTurnUs)
        {
            _lastTurnUs = startUs;
            turned(startUs, endUs);
        }
    }

    private static bool IsLying(BodyPosture posture) => posture is not (BodyPosture.Unknown or BodyPosture.Empty);
}
