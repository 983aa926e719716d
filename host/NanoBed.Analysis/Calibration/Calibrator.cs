namespace NanoBed.Analysis.Calibration;

/// <summary>A known weight, and the counts that it added to the whole mat.</summary>
internal readonly record struct KnownWeight(double MassKg, double Counts);

/// <summary>
/// Finds a mat's scale from a tare and known weights: Selzler's equations 3 to 6, with a line through zero in place of
/// his one weight. Each check returns its refusal in words for the user, or null.
/// </summary>
/// <param name="tare">The empty mat.</param>
internal sealed class Calibrator(Weighing tare)
{
    private const double GravityMPerS2 = 9.80665;
    private const double KPaPerNewtonPerCm2 = 10;

    // Of a weight's counts. It leaves room for a resistive mat's first minute of creep.
    private const double MostSwingShare = 0.05;
    private const double MostMisfitShare = 0.05;
    private const double LeastSwings = 3;

    private readonly List<KnownWeight> _weights = [];

    public MatForm Mat => tare.Mat;

    /// <summary>NaN for a sensor that is silent.</summary>
    public IReadOnlyList<double> TareCounts { get; } = tare.Means();

    public IReadOnlyList<KnownWeight> Weights => _weights;

    public double CountsPerKg =>
        _weights.Sum(weight => weight.Counts * weight.MassKg) / _weights.Sum(weight => weight.MassKg * weight.MassKg);

    public string? TareProblem => Fault(tare);

    /// <summary>The worst weight's distance from the line may be a twentieth of the heaviest.</summary>
    public string? FitProblem
    {
        get
        {
            var worst = _weights.MaxBy(weight => Math.Abs(MisfitKg(weight)));
            var share = Math.Abs(MisfitKg(worst)) / _weights.Max(weight => weight.MassKg);
            return share <= MostMisfitShare
                ? null
                : $"The weights fit a line poorly: {worst.MassKg:G4} kg reads as {worst.Counts / CountsPerKg:G3} kg, "
                    + $"off by {100 * share:F1}% of the heaviest, and {100 * MostMisfitShare}% is allowed. Check the "
                    + "weights, or use lighter ones if the mat flattens.";
        }
    }

    /// <param name="areaCm2">One cell of a resistive mat, or the plate on a proximity mat.</param>
    public double KPaPerCount(double areaCm2) => GravityMPerS2 / areaCm2 * KPaPerNewtonPerCm2 / CountsPerKg;

    /// <summary>Takes a weight, unless it is refused.</summary>
    public string? Add(double massKg, Weighing load)
    {
        var means = load.Means();
        var live = Enumerable.Range(0, means.Length).Where(cell => double.IsFinite(TareCounts[cell])).ToList();
        var counts = live.Sum(cell => means[cell] - TareCounts[cell]);
        var problem = Fault(load)
            ?? (double.IsNaN(counts)
                ? $"Since the tare, {Mat.NameOf(live.First(cell => double.IsNaN(means[cell])))} has stopped answering."
                : Doubt(counts, load));
        if (problem is null)
        {
            _weights.Add(new KnownWeight(massKg, counts));
        }

        return problem;
    }

    private static string? Fault(Weighing weighing) =>
        weighing.Readings < Weighing.FewestReadings
            ? $"It has {weighing.Readings} readings, and needs {Weighing.FewestReadings}. Hold each step for longer."
        : weighing.Means().All(double.IsNaN) ? "No sensor gave readings."
        : weighing.ClippedCell is { } cell
            ? $"The reading of {weighing.Mat.NameOf(cell)} is clipped at the top of its range. "
                + (weighing.Mat.LedMa is null ? "Use less weight or a wider plate." : "Use less weight or LED current.")
        : null;

    private double MisfitKg(KnownWeight weight) => (weight.Counts / CountsPerKg) - weight.MassKg;

    private string? Doubt(double counts, Weighing load) =>
        counts <= LeastSwings * Math.Min(tare.Swing, load.Swing)
            ? "The weight hardly shows. Check that it is on the mat and was not there for the tare, or use more."
        : load.Swing > MostSwingShare * counts
            ? $"The load was unsteady: it moved by {100 * load.Swing / counts:F0}%. Leave it still, or use more weight."
        : tare.Swing > MostSwingShare * counts
            ? $"The tare was unsteady: it moved by {100 * tare.Swing / counts:F0}% of this weight. Start again with "
                + "the mat left alone, or use more weight."
        : null;
}
