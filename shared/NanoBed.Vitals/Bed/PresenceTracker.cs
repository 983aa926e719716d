namespace NanoBed.Vitals.Bed;

/// <summary>Decides who is there: a living rhythm fills the bed, and a fall in variance empties it.</summary>
/// <remarks>Peng's threshold on variance alone (equation 4) would take any machine for a sleeper.</remarks>
internal sealed class PresenceTracker
{
    /// <summary>Ten counts rms. Below it lie the converter's noise, a pet, or a neighbour's leakage.</summary>
    public const int FaintestVariance = 100;

    // How far the variance and the beat fall below the sleeper's usual ones: in doubt, and surely gone.
    private const int FadedVarianceRatio = 8;
    private const int QuietVarianceRatio = 64;
    private const int GoneBeatRatio = 4;
    private const int UsualLevelSlots = 4;

    // Nobody leaves without moving. A silence that no movement began is a pause in breathing, until it grows long.
    private const int ExitSlots = 3;
    private const int ShortPauseSlots = 4;
    private const int LongestPauseSlots = 9;

    // With a loud signal but no rate for so long, life must be proved again; later, presence is unknown.
    private const int UnprovenSlots = 6;
    private const int UnknownSlots = 60;

    private int _usualVariance;
    private int _usualBeatLevel;
    private int _slotsSinceMovement = ExitSlots;
    private int _fadedSlots;
    private int _lifelessSlots;
    private bool _proven;

    public Presence Presence { get; private set; }

    /// <summary>Whether rates may be shown. A loaded mat is not enough: that may be a suitcase by a pump.</summary>
    public bool IsLiving => _proven && _fadedSlots == 0;

    /// <summary>Whether the last slot's variance was too small to be the sleeper's breathing.</summary>
    public bool IsQuiet { get; private set; } = true;

    /// <summary>What a mat says; unknown without one. It outranks the piezos.</summary>
    public Presence StaticLoad { get; set; }

    public void Update(SlotEvidence slot)
    {
        _slotsSinceMovement = slot.Moved ? 0 : CountUp(_slotsSinceMovement, ExitSlots);
        var lively = slot.IsAlive || slot.Moved || (_proven && slot.HasRate);
        _lifelessSlots = lively ? 0 : CountUp(_lifelessSlots, UnknownSlots);
        if (slot.Variance >= 0)
        {
            Weigh(slot);
            Decide(slot);
        }

        if (StaticLoad != Presence.Unknown)
        {
            Presence = StaticLoad;
            if (StaticLoad == Presence.Empty || _fadedSlots == LongestPauseSlots)
            {
                ForgetSleeper();
            }
        }

        _proven = Presence == Presence.Occupied && (slot.IsAlive || (_proven && _lifelessSlots < UnprovenSlots));
        if (IsLiving && slot.HasRate && !slot.Moved && !IsQuiet)
        {
            _usualVariance = Follow(_usualVariance, slot.Variance);
            _usualBeatLevel = Follow(_usualBeatLevel, slot.BeatLevel);
        }
    }

    /// <summary>After a long gap anything may have happened.</summary>
    public void Forget()
    {
        Presence = StaticLoad;
        _proven = false;
    }

    private static int CountUp(int count, int limit) => count < limit ? count + 1 : limit;

    private static int Follow(int usual, int latest)
    {
        // An unnoticed movement must not raise the usual level by much.
        var bounded = latest > 2 * usual ? 2 * usual : latest;
        return latest <= 0 ? usual : usual == 0 ? latest : usual + ((bounded - usual) / UsualLevelSlots);
    }

    private void Weigh(SlotEvidence slot)
    {
        var floor = StaticLoad == Presence.Occupied ? 1 : FaintestVariance;
        IsQuiet = slot.Variance < floor || slot.Variance < _usualVariance / QuietVarianceRatio;
        var faded = IsQuiet || slot.Variance < _usualVariance / FadedVarianceRatio || _fadedSlots > ShortPauseSlots;
        var heard = slot.BeatLevel > _usualBeatLevel / GoneBeatRatio || (slot.IsAlive && !IsQuiet);
        _fadedSlots = faded && !heard ? CountUp(_fadedSlots, LongestPauseSlots) : 0;
    }

    private void Decide(SlotEvidence slot)
    {
        if (Presence == Presence.Occupied)
        {
            var left = IsQuiet && _fadedSlots > 0 && _slotsSinceMovement < ExitSlots;
            Presence = left || _fadedSlots == LongestPauseSlots ? Presence.Empty
                : _lifelessSlots == UnknownSlots ? Presence.Unknown
                : Presence.Occupied;
        }
        else if (IsQuiet)
        {
            Presence = Presence.Empty;
        }
        else if (slot.IsAlive)
        {
            Presence = Presence.Occupied;
            ForgetSleeper();
        }
    }

    private void ForgetSleeper()
    {
        _usualVariance = 0;
        _usualBeatLevel = 0;
    }
}
