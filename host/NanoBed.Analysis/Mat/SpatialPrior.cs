using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NanoBed.Sparse;

namespace NanoBed.Analysis.Mat;

/// <summary>
/// Fills in an image by Gaussian-process regression. It works on the square root of pressure, where one hot cell does
/// not swamp its neighbours. The prior is diagonal in the DCT, so conjugate gradients need no matrix.
/// </summary>
internal sealed class SpatialPrior(int rows, int cols)
{
    // The covariance of root pressure is the sum of these terms. Lengths are in cells.
    private const double BodyRows = 4.4;
    private const double BodyCols = 2.9;
    private const double DetailVariance = 0.45;
    private const double DetailRows = 5;
    private const double DetailCols = 6;
    private const double ColumnVariance = 0.04;
    private const double ColumnLength = 3;
    private const double RowVariance = 0.01;
    private const double RowLength = 30;
    private const double CellVariance = 0.08;

    private const int MaxIterations = 60;
    private const double Tolerance = 0.003;

    private static readonly ConcurrentDictionary<(int Rows, int Cols), double[]> Precisions = new();

    private readonly Dct2D _dct = new(rows, cols);
    private readonly double[] _precision = Precisions.GetOrAdd((rows, cols), PrecisionSpectrum);
    private readonly double[] _residual = new double[rows * cols];
    private readonly double[] _direction = new double[rows * cols];
    private readonly double[] _product = new double[rows * cols];
    private readonly double[] _scale = new double[rows * cols];

    /// <summary>Finds the most likely image.</summary>
    /// <param name="seen">What was last seen in each cell.</param>
    /// <param name="trust">
    /// The reciprocal of each sighting's variance, in the prior's unit: 0 for unknown, infinity for exact.
    /// </param>
    /// <param name="image">Holds a first guess, and receives the answer.</param>
    [MethodImpl(Kernel.Hot)]
    public void Fill(ReadOnlySpan<double> seen, ReadOnlySpan<double> trust, Span<double> image)
    {
        var diagonal = TensorPrimitives.Sum<double>(_precision) / _precision.Length;
        for (var i = 0; i < image.Length; i++)
        {
            _scale[i] = 1 / (diagonal + trust[i]);
            image[i] = _scale[i] == 0 ? seen[i] : image[i];
        }

        ApplyPrecision(image, _residual);
        var size = 0.0;
        for (var i = 0; i < image.Length; i++)
        {
            _residual[i] = _scale[i] == 0 ? 0 : (trust[i] * (seen[i] - image[i])) - _residual[i];
            _direction[i] = _scale[i] * _residual[i];
            size += _direction[i] * _residual[i];
        }

        var enough = Tolerance * Tolerance * diagonal * Kernel.Dot(image, image);
        for (var iteration = 0; iteration < MaxIterations && size > enough; iteration++)
        {
            size = Step(trust, image, size);
        }
    }

    private static double[] PrecisionSpectrum((int Rows, int Cols) shape)
    {
        var precision = new double[shape.Rows * shape.Cols];
        for (var i = 1; i < precision.Length; i++)
        {
            var down = Math.PI * (i / shape.Cols) / shape.Rows;
            var across = Math.PI * (i % shape.Cols) / shape.Cols;
            precision[i] = 1 / (CellVariance
                + (Bell(down, BodyRows) * Bell(across, BodyCols))
                + (DetailVariance * Decay(down, DetailRows) * Decay(across, DetailCols))
                + (ColumnVariance * Decay(down, ColumnLength))
                + (RowVariance * Decay(across, RowLength)));
        }

        return precision;

        // The spectra of exp(-(d / length)²) and of exp(-|d| / length).
        static double Bell(double frequency, double length) =>
            Math.Sqrt(Math.PI) * length * Math.Exp(-frequency * frequency * length * length / 4);

        static double Decay(double frequency, double length) =>
            Math.Sinh(1 / length) / (Math.Cosh(1 / length) - Math.Cos(frequency));
    }

    [MethodImpl(Kernel.Hot)]
    private double Step(ReadOnlySpan<double> trust, Span<double> image, double size)
    {
        ApplyPrecision(_direction, _product);
        for (var i = 0; i < image.Length; i++)
        {
            _product[i] = _scale[i] == 0 ? 0 : _product[i] + (trust[i] * _direction[i]);
        }

        var step = size / Kernel.Dot(_direction, _product);
        Kernel.AddScaled(image, step, _direction, image);
        Kernel.AddScaled(_residual, -step, _product, _residual);
        TensorPrimitives.Multiply(_scale, _residual, _product);
        var newSize = Kernel.Dot(_product, _residual);
        Kernel.AddScaled(_product, newSize / size, _direction, _direction);
        return newSize;
    }

    private void ApplyPrecision(ReadOnlySpan<double> image, Span<double> result)
    {
        _dct.Forward(image, result);
        TensorPrimitives.Multiply(result, _precision, result);
        _dct.Inverse(result, result);
    }
}
