using System.Text.Json.Serialization;
using NanoBed.Formats;

namespace NanoBed.Service.Alerts;

/// <summary>The limits that a carer has set. Null is off, and all start off: no value is presented as safe.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AlertRules
{
    public double? OutOfBedMin { get; init; }

    public double? NoTurnMin { get; init; }

    public double? HeartLowBpm { get; init; }

    public double? HeartHighBpm { get; init; }

    public double? BreathingLowBpm { get; init; }

    public double? BreathingHighBpm { get; init; }

    public double? PauseS { get; init; }

    public double? SilentS { get; init; }

    /// <summary>Refuses a limit that the sensors could never cross, since it would give false comfort.</summary>
    public void Validate()
    {
        string?[] checks =
        [
            Within(OutOfBedMin, 1, 1440, "The time out of bed, in minutes,"),
            Within(NoTurnMin, 1, 1440, "The time without a turn, in minutes,"),
            Within(HeartLowBpm, 36, 179, "The low heart rate"),
            Within(HeartHighBpm, 36, 179, "The high heart rate"),
            Within(BreathingLowBpm, 7, 39, "The low breathing rate"),
            Within(BreathingHighBpm, 7, 39, "The high breathing rate"),
            Within(PauseS, 10, 90, "The pause, in seconds,"),
            Within(SilentS, 5, 86_400, "The device's silence, in seconds,"),
            HeartLowBpm >= HeartHighBpm ? "The low heart rate must be under the high one." : null,
            BreathingLowBpm >= BreathingHighBpm ? "The low breathing rate must be under the high one." : null,
        ];
        if (checks.OfType<string>().ToList() is { Count: > 0 } problems)
        {
            throw new InputException(string.Join('\n', problems));
        }
    }

    private static string? Within(double? value, double least, double most, string name) =>
        value is null || (value >= least && value <= most) ? null : $"{name} must be from {least} to {most}.";
}
