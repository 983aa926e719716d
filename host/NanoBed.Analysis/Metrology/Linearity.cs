using MathNet.Numerics;

namespace NanoBed.Analysis.Metrology;

/// <summary>The least-squares line of reading against weight (thesis, 3.3.2).</summary>
/// <param name="WorstPercent">The largest distance from the line, as a share of the largest reading.</param>
internal sealed record Linearity(double Intercept, double SlopePerKg, double RSquared, double WorstPercent)
{
    /// <summary>A line passes through any two.</summary>
    public const int FewestWeights = 3;

    public static Linearity Of(double[] weightsKg, double[] levels)
    {
        var (intercept, slope) = Fit.Line(weightsKg, levels);
        var fitted = Array.ConvertAll(weightsKg, kg => intercept + (slope * kg));
        var worst = fitted.Zip(levels, (line, level) => Math.Abs(level - line)).Max();
        return new(
            intercept,
            slope,
            GoodnessOfFit.CoefficientOfDetermination(fitted, levels),
            100 * worst / levels.Max(Math.Abs));
    }
}
