namespace NanoBed.Analysis.Proximity;

/// <summary>What a tare and a known weight taught about one mat. It can be stored as JSON.</summary>
/// <param name="LedMa">The current that it holds for; null if the counts came without one.</param>
/// <param name="BaselineCounts">Each sensor's unloaded mean; null for one that gave no readings.</param>
/// <param name="KPaPerCount">The factor of Selzler's equation 6; null until a weight has been measured.</param>
internal sealed record ProximityCalibration(int? LedMa, IReadOnlyList<double?> BaselineCounts, double? KPaPerCount)
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>kPa for each count of one sensor, not of the sum of those that were tared; 1 with no weight.</summary>
    public double SensorScale() => KPaPerCount * BaselineCounts.Count(baseline => baseline is not null) ?? 1;
}
