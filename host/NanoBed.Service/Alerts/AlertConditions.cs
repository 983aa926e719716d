using NanoBed.Analysis.Events;
using NanoBed.Service.Beds;
using NanoBed.Service.Live;

namespace NanoBed.Service.Alerts;

/// <summary>What one rule makes of the present.</summary>
/// <param name="Holds">
/// Null when it cannot be told, or the value lies in the margin: the alert then stays as it is.
/// </param>
/// <param name="RaiseAfterS">How long it must hold before the alert is raised.</param>
/// <param name="ClearAfterS">How long it must not hold before the alert is cleared.</param>
internal readonly record struct Verdict(
    AlertKind Kind, bool? Holds, string Message = "", double RaiseAfterS = 0, double ClearAfterS = 0);

/// <summary>Judges a bed by a carer's rules.</summary>
internal static class AlertConditions
{
    private const double RateRaiseAfterS = 60;
    private const double RateClearAfterS = 30;
    private const double HeartMarginBpm = 3;
    private const double BreathingMarginBpm = 1;
    private const double SettleS = 10;

    public static Verdict[] Judge(AlertRules rules, Findings findings, BedMemory memory, DateTimeOffset now) =>
    [
        OutOfBed(rules.OutOfBedMin, findings.Presence, (now - memory.LeftBedAt)?.TotalMinutes),
        NoTurn(rules.NoTurnMin, findings.Presence, (now - memory.TurnedAt)?.TotalMinutes),
        OutOfRange(AlertKind.HeartRate, findings, rules.HeartLowBpm, rules.HeartHighBpm),
        OutOfRange(AlertKind.BreathingRate, findings, rules.BreathingLowBpm, rules.BreathingHighBpm),
        Pause(rules.PauseS, findings),
        Silent(rules.SilentS, (now - memory.HeardAt)?.TotalSeconds),
    ];

    private static Verdict OutOfBed(double? limitMin, Presence presence, double? awayMin) =>
        limitMin is null ? new(AlertKind.OutOfBed, false)
        : presence == Presence.Occupied ? new(AlertKind.OutOfBed, false, ClearAfterS: SettleS)
        : presence == Presence.Empty && awayMin >= limitMin
            ? new(AlertKind.OutOfBed, true, $"Out of bed for more than {limitMin:0.#} min.")
        : new(AlertKind.OutOfBed, null);

    private static Verdict NoTurn(double? limitMin, Presence presence, double? stillMin) =>
        limitMin is null || stillMin < limitMin ? new(AlertKind.NoTurn, false)
        : presence == Presence.Empty ? new(AlertKind.NoTurn, false, ClearAfterS: SettleS)
        : presence == Presence.Occupied && stillMin is not null
            ? new(AlertKind.NoTurn, true, $"No turn seen for more than {limitMin:0.#} min.")
        : new(AlertKind.NoTurn, null);

    private static Verdict OutOfRange(AlertKind kind, Findings findings, double? lowBpm, double? highBpm)
    {
        var (name, rate, marginBpm) = kind == AlertKind.HeartRate
            ? ("Heart rate", findings.Heart, HeartMarginBpm)
            : ("Breathing rate", findings.Breathing, BreathingMarginBpm);
        if (rate?.Bpm is double bpm && (bpm < lowBpm || bpm > highBpm))
        {
            var limit = bpm < lowBpm ? $"under the set limit of {lowBpm:0.#}" : $"over the set limit of {highBpm:0.#}";
            return new(kind, true, $"{name} read {bpm:0.#} a minute, {limit}.", RateRaiseAfterS);
        }

        // A narrow range keeps a middle in which the alert can clear.
        marginBpm = Math.Min(marginBpm, (highBpm - lowBpm) / 4 ?? marginBpm);
        var isInside = rate is not null && !(rate.Bpm < lowBpm + marginBpm) && !(rate.Bpm > highBpm - marginBpm);
        return (lowBpm ?? highBpm) is null ? new(kind, false)
            : isInside || findings.Presence == Presence.Empty ? new(kind, false, ClearAfterS: RateClearAfterS)
            : new(kind, null);
    }

    private static Verdict Pause(double? limitS, Findings findings) =>
        limitS is null ? new(AlertKind.BreathingPause, false)
        : findings.PauseS >= limitS
            ? new(AlertKind.BreathingPause, true, $"No breathing movement seen for more than {limitS:0} s.")
        : findings.Breathing is not null || findings.Presence == Presence.Empty
            ? new(AlertKind.BreathingPause, false, ClearAfterS: SettleS)
        : new(AlertKind.BreathingPause, null);

    private static Verdict Silent(double? limitS, double? silentS) =>
        limitS is null ? new(AlertKind.DeviceSilent, false)
        : silentS >= limitS
            ? new(AlertKind.DeviceSilent, true, $"Nothing from the device for more than {limitS:0} s.")
        : new(AlertKind.DeviceSilent, false, ClearAfterS: SettleS);
}
