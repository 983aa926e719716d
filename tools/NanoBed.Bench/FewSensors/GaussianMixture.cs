using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using NanoBed.Analysis.FewSensors;
using NanoBed.Sparse;

namespace NanoBed.Bench.FewSensors;

/// <summary>
/// A Gaussian mixture with PCA, as Farnoosh outlines the method of Ostadabbas et al. (2014): an image is a sum of
/// Gaussians of fixed shape, and the readings give the principal components of their heights. The settings are ours.
/// </summary>
internal sealed class GaussianMixture
{
    private const int Gaussians = 16;
    private const int Iterations = 40;
    private const double FirstVariance = 9;
    private const double LeastVariance = 0.5;

    // Against the strongest component's energy at the sites. It stands for what the mixture cannot show.
    private const double RelativeRidge = 1e-3;

    private readonly TrainingSet _set;

    // An image in each row, as strong as that component is in training.
    private readonly Matrix<double> _components;

    public GaussianMixture(TrainingSet set)
    {
        _set = set;
        var examples = Matrix<double>.Build.DenseOfRowMajor(set.Examples.Rows, set.Examples.Cols, set.Examples.Values);
        var shapes = Matrix<double>.Build.DenseOfRowArrays(
            FitShapes([.. examples.ColumnSums().Select(load => Math.Max(0, load))]));
        var heights = examples * shapes.PseudoInverse();
        var pca = heights.TransposeThisAndMultiply(heights).Svd();
        _components = pca.W.PointwiseSqrt() * pca.VT * shapes;
    }

    /// <summary>An image for each site, from as many components as there are sites.</summary>
    public RowMatrix Weights(int[] sites)
    {
        var kept = _components.SubMatrix(0, Math.Min(sites.Length, Gaussians), 0, _components.ColumnCount);
        var seen = Matrix<double>.Build.DenseOfColumnVectors(
            sites.Select(site => kept.Column(Array.IndexOf(_set.Cells, site))));
        var gram = seen.TransposeAndMultiply(seen);
        var ridge = Matrix<double>.Build.DenseIdentity(gram.RowCount) * (RelativeRidge * gram.Diagonal().Maximum());
        var weights = new RowMatrix(sites.Length, kept.ColumnCount);
        (gram + ridge).Solve(seen).TransposeThisAndMultiply(kept).ToRowMajorArray().CopyTo(weights.Values, 0);
        return _set.ToImages(weights);
    }

    /// <summary>Expectation-maximisation, with each cell weighted by its load.</summary>
    private double[][] FitShapes(double[] loads)
    {
        double[] rows = [.. _set.Cells.Select(cell => (double)(cell / _set.Cols))];
        double[] cols = [.. _set.Cells.Select(cell => (double)(cell % _set.Cols))];
        var grid = new SensorLayout(_set.Rows, _set.Cols, [], SensorLayout.LargeSide);
        double[][] shapes = [.. RegionPeaks.Choose(_set, grid, Gaussians, new Random(1)).Select(seed =>
            _set.Cells.Select(cell => Math.Exp(-Interpolators.SquaredDistance(cell, seed) / (2 * FirstVariance)))
                .ToArray())];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            double[] totals = [.. loads.Select((_, i) => shapes.Sum(shape => shape[i]) + double.Epsilon)];
            shapes = [.. shapes.Select(
                shape => Fit([.. loads.Select((load, i) => load * (shape[i] / totals[i]))], rows, cols))];
        }

        return shapes;
    }

    private static double[] Fit(double[] shares, double[] rows, double[] cols)
    {
        var mass = shares.Sum();
        double Mean(IEnumerable<double> values) => TensorPrimitives.Dot<double>([.. values], shares) / mass;
        var (row, col) = (Mean(rows), Mean(cols));
        (double Y, double X)[] offsets = [.. rows.Zip(cols, (y, x) => (y - row, x - col))];
        var yy = LeastVariance + Mean(offsets.Select(at => at.Y * at.Y));
        var xx = LeastVariance + Mean(offsets.Select(at => at.X * at.X));
        var xy = Mean(offsets.Select(at => at.Y * at.X));
        var determinant = (xx * yy) - (xy * xy);
        return [.. offsets.Select(at => mass / Math.Sqrt(determinant)
            * Math.Exp(-((xx * at.Y * at.Y) - (2 * xy * at.Y * at.X) + (yy * at.X * at.X)) / (2 * determinant)))];
    }
}
