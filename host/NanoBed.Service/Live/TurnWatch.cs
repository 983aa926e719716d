using NanoBed.Analysis.Posture;

namespace NanoBed.Service.Live;

/// <summary>Counts a turn once, whether the piezos saw it, the mat's posture changed, or both.</summary>
internal sealed class TurnWatch(Action<long, long> turned)
{
    // A posture has to hold this long, so that a wavering classifier makes no turns.
    private const long SettledUs = 20_000_000;
    private const long SameTurnUs = 45_000_000;

    private BodyPosture _settled;
    private BodyPosture _candidate;
    private long _candidateSinceUs;
    private long _lastTurnUs = -SameTurnUs;

    public void SawTurn(long startUs, long endUs)
    {
        if (Math.Abs(startUs - _lastTurnUs) >= SameTurnUs)
        {
            _lastTurnUs = startUs;
            turned(startUs, endUs);
        }
    }

    public void SawPosture(BodyPosture posture, long timeUs)
    {
        if (posture != _candidate && posture != BodyPosture.Unknown)
        {
            (_candidate, _candidateSinceUs) = (posture, timeUs);
        }

        if (posture == _candidate && posture != _settled && timeUs - _candidateSinceUs >= SettledUs)
        {
            if (IsLying(_settled) && IsLying(posture))
            {
                SawTurn(_candidateSinceUs, _candidateSinceUs);
            }

            _settled = posture;
        }
    }

    private static bool IsLying(BodyPosture posture) => posture is not (BodyPosture.Unknown or BodyPosture.Empty);
}
