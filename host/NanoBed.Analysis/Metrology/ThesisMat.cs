namespace NanoBed.Analysis.Metrology;

/// <summary>
/// A column of tables 1 and 2 of Selzler's thesis. Only the dome's linearity was tested, in its 3.3.2.
/// </summary>
internal sealed record ThesisMat(
    string Name,
    double RiseS,
    double CreepPercent,
    double DriftPercent,
    double VariationPercent,
    double? RSquared = null)
{
    /// <summary>Under 0.28 psi (1.9 kPa).</summary>
    public static IReadOnlyList<ThesisMat> Light { get; } =
    [
        new("Dome", 1.4033, 1.6322, 0.0840, 1.14, 0.995),
        new("XSensor", 143.3517, 16.1068, 4.8955, 0.99),
        new("S4", 17.5317, 8.9479, 16.1652, 1.91),
        new("Tekscan", 24.4682, 4.3334, 0.3055, 6.27),
    ];

    /// <summary>Under 0.37 psi (2.6 kPa).</summary>
    public static IReadOnlyList<ThesisMat> Heavy { get; } =
    [
        new("Dome", 1.4270, 1.4670, 0.07, 0.80, 0.995),
        new("XSensor", 143.3772, 16.1143, 4.8960, 1.28),
        new("S4", 71.4998, 15.92, 7.6091, 1.80),
        new("Tekscan", 44.3228, 8.2372, 0.2986, 4.79),
    ];
}
