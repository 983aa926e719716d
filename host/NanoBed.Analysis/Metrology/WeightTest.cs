using MathNet.Numerics.Statistics;

namespace NanoBed.Analysis.Metrology;

/// <param name="Level">The mean of seconds 5 to 55 less the baseline, in the recording's unit.</param>
/// <param name="WeightKg">NaN if the user did not say.</param>
internal sealed record Loading(Stretch Stretch, double Level, double WeightKg);

/// <summary>Selzler's measures of a mat, from one recording of weights put on it.</summary>
internal sealed class WeightTest
{
    private const int FewestRepeats = 3;

    // Loads further apart than this are different weights, unless the user says otherwise.
    private const double SameWeightRatio = 1.25;

    // Of the loads that are about the longest, the heaviest has the least noise.
    private const double AboutLongest = 0.8;

    /// <param name="trace">The recording.</param>
    /// <param name="found">Its stretches, of which there must be one.</param>
    /// <param name="weightsKg">One for each stretch, one for them all, or none.</param>
    /// <param name="zero">The unloaded reading; null takes the minute before the first load.</param>
    public WeightTest(LoadTrace trace, StretchFinder found, IReadOnlyList<double> weightsKg, double? zero = null)
    {
        var stretches = found.Stretches;
        var (fromS, toS) = stretches[0].Before;
        Baseline =
            zero ?? (trace.Mean(fromS, toS) is var mean && double.IsFinite(mean) ? mean : found.Outline.Medians[0]);
        var isMatched = weightsKg.Count == stretches.Count;
        Loadings = [.. stretches.Select((stretch, i) => new Loading(
            stretch,
            trace.Mean(stretch.Weighing.FromS, stretch.Weighing.ToS) - Baseline,
            isMatched ? weightsKg[i] : weightsKg.Count == 1 ? weightsKg[0] : double.NaN))];

        var longestS = stretches.Max(stretch => stretch.DurationS);
        Longest = Loadings
            .Where(loading => loading.Stretch.DurationS >= AboutLongest * longestS)
            .MaxBy(loading => Math.Abs(loading.Level))!.Stretch;
        (Rise, RiseLow, RiseHigh) = RiseTime.Of(trace, Longest);
        LongLoad = new LongLoad(trace, Longest, Baseline);

        var mismatch = isMatched || weightsKg.Count <= 1
            ? null
            : $"{weightsKg.Count} weights were given, and {stretches.Count} loads were found.";
        var measured = Loadings.Where(loading => double.IsFinite(loading.Level)).ToArray();
        Variation = mismatch is null ? Repeatability(measured) : Figure.Unknown(mismatch);
        WhyNoLine = mismatch ?? (measured.DistinctBy(loading => loading.WeightKg).Count() < Linearity.FewestWeights
            ? $"it needs {Linearity.FewestWeights} different weights, named with --weights."
            : null);
        Line = WhyNoLine is null
            ? Linearity.Of([.. measured.Select(each => each.WeightKg)], [.. measured.Select(each => each.Level)])
            : null;
    }

    public double Baseline { get; }

    public IReadOnlyList<Loading> Loadings { get; }

    /// <summary>The load that gives rise time, creep and drift.</summary>
    public Stretch Longest { get; }

    public Figure Rise { get; }

    /// <summary>The reading that the rise starts from.</summary>
    public double RiseLow { get; }

    /// <summary>The steady state.</summary>
    public double RiseHigh { get; }

    public LongLoad LongLoad { get; }

    /// <summary>Equation 1, in percent, for the weight that was repeated most, and the heaviest of those.</summary>
    public Figure Variation { get; }

    public Linearity? Line { get; }

    public string? WhyNoLine { get; }

    private static Figure Repeatability(Loading[] loadings)
    {
        var groups = loadings.Where(loading => loading.Stretch.IsFromEmpty).GroupBy(each => each.WeightKg).ToList();
        var repeats = groups.MaxBy(group => (group.Count(), group.Key))?.ToArray() ?? [];
        if (repeats.Length < FewestRepeats)
        {
            return Figure.Unknown($"it needs one weight put on the empty mat {FewestRepeats} times or more.");
        }

        var levels = Array.ConvertAll(repeats, loading => Math.Abs(loading.Level));
        if (double.IsNaN(repeats[0].WeightKg) && levels.Max() > SameWeightRatio * levels.Min())
        {
            return Figure.Unknown("the loads seem to be different weights. Name them with --weights.");
        }

        var remark = groups.Count > 1 ? $"of the {repeats.Length} loads of {repeats[0].WeightKg:G6} kg." : null;
        return new Figure(
            100 * levels.StandardDeviation() / levels.Mean(),
            repeats[0].Stretch.StartS,
            repeats[^1].Stretch.EndS,
            remark);
    }
}
