using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Kernel ridge regression with a Matérn 3/2 kernel. It keeps no state, so threads may share it.</summary>
/// <param name="Scales">One row: what each feature is multiplied by before distances are taken.</param>
/// <param name="Centres">The examples' scaled features, a feature in each row and an example in each column.</param>
/// <param name="Weights">An output in each row and an example in each column.</param>
internal sealed record KernelRidge(RowMatrix Scales, RowMatrix Centres, RowMatrix Weights)
{
    // The weaker principal images are mostly one step's own detail, so they are fitted less closely.
    private const int StrongOutputs = 8;
    private const double StrongRidge = 0.02;
    private const double WeakRidge = 0.1;

    // The scaled features' variances add up to this. Less is smoother.
    private const double TotalVariance = 0.5;

    private readonly double _reach = Enumerable.Range(0, Centres.Cols)
        .Max(example => Math.Sqrt(Enumerable.Range(0, Centres.Rows).Sum(row => Math.Pow(Centres[row][example], 2))));

    /// <param name="features">A feature in each row and an example in each column.</param>
    /// <param name="targets">An output in each row, the strongest first, and an example in each column.</param>
    public static KernelRidge Fit(RowMatrix features, RowMatrix targets)
    {
        var scales = Standardise(features, out var centres);
        var gram = Similarities(centres.Transposed(), centres);
        var weights = gram.SolveRows(targets, WeakRidge);
        var strong = targets.SelectRows([.. Enumerable.Range(0, Math.Min(StrongOutputs, targets.Rows))]);
        gram.SolveRows(strong, StrongRidge).Values.CopyTo(weights.Values, 0);
        return new KernelRidge(scales, centres, weights);
    }

    /// <summary>
    /// Halfway to equal variances, so that a lightly loaded sensor counts, but for less. Returns the scales.
    /// </summary>
    public static RowMatrix Standardise(RowMatrix features, out RowMatrix scaled)
    {
        double[] spreads =
            [.. Enumerable.Range(0, features.Rows).Select(row => TensorPrimitives.StdDev<double>(features[row]))];
        var scales = new RowMatrix(1, features.Rows);
        scaled = new RowMatrix(features.Rows, features.Cols);
        for (var row = 0; row < features.Rows; row++)
        {
            scales.Values[row] = spreads[row] > 0 ? Math.Sqrt(TotalVariance / spreads.Sum() / spreads[row]) : 0;
            TensorPrimitives.Multiply(features[row], scales.Values[row], scaled[row]);
        }

        return scales;
    }

    /// <summary>The kernel between each row of <paramref name="points"/> and each column of the centres.</summary>
    public static RowMatrix Similarities(RowMatrix points, RowMatrix centres)
    {
        var result = new RowMatrix(points.Rows, centres.Cols);
        var scratch = new double[centres.Cols];
        for (var point = 0; point < points.Rows; point++)
        {
            Similarities(points[point], centres, result[point], scratch);
        }

        return result;
    }

    /// <summary>Beyond the heaviest example the kernel fades, so a heavier load is answered in proportion.</summary>
    public void Predict(ReadOnlySpan<double> features, Span<double> outputs)
    {
        Span<double> point = stackalloc double[features.Length];
        Span<double> similarities = stackalloc double[Centres.Cols];
        TensorPrimitives.Multiply(features, Scales.Values, point);
        var excess = _reach > 0 ? Math.Max(1, TensorPrimitives.Norm<double>(point) / _reach) : 1;
        Kernel.Scale(point, 1 / excess);
        Similarities(point, Centres, similarities, stackalloc double[Centres.Cols]);
        for (var output = 0; output < outputs.Length; output++)
        {
            outputs[output] = excess * Kernel.Dot(similarities, Weights[output]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Similarities(
        ReadOnlySpan<double> point, RowMatrix centres, Span<double> result, Span<double> scratch)
    {
        result.Clear();
        for (var feature = 0; feature < point.Length; feature++)
        {
            TensorPrimitives.Subtract(centres[feature], point[feature], scratch);
            TensorPrimitives.MultiplyAdd(scratch, scratch, result, result);
        }

        TensorPrimitives.Sqrt(result, result);
        TensorPrimitives.Negate(result, scratch);
        TensorPrimitives.Exp(scratch, scratch);
        TensorPrimitives.MultiplyAdd(result, scratch, scratch, result);
    }
}
