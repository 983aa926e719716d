namespace NanoBed.Sparse;

/// <summary>
/// The orthonormal two-dimensional DCT-II of a row-major image. One row gives the one-dimensional transform.
/// It holds scratch space, so give each thread its own. Its tables grow with the square of the longer side.
/// </summary>
public sealed class Dct2D
{
    private readonly SeparableTransform _forward, _inverse;

    /// <summary>Prepares the transform for one shape of image.</summary>
    /// <param name="rows">The image's height.</param>
    /// <param name="cols">The image's width.</param>
    public Dct2D(int rows, int cols)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cols);
        (Rows, Cols) = (rows, cols);
        _forward = new(rows, cols, 0, (length, k, cell) => Norm(length, k) * Cosine(length, k, cell));
        _inverse = new(rows, cols, 0, (length, cell, k) => Norm(length, k) * Cosine(length, k, cell));
    }

    /// <summary>The image's height.</summary>
    public int Rows { get; }

    /// <summary>The image's width.</summary>
    public int Cols { get; }

    /// <summary>Turns an image into coefficients. The two spans may be the same.</summary>
    /// <param name="image">Rows x Cols values, row-major.</param>
    /// <param name="coefficients">Receives vertical frequency u and horizontal frequency v at u * Cols + v.</param>
    public void Forward(ReadOnlySpan<double> image, Span<double> coefficients)
    {
        Require.Length(image, Rows * Cols);
        Require.Length(coefficients, Rows * Cols);
        _forward.Apply(image, coefficients);
    }

    /// <summary>Turns coefficients into an image. The two spans may be the same.</summary>
    /// <param name="coefficients">Rows x Cols values, laid out as <see cref="Forward"/> gives them.</param>
    /// <param name="image">Receives the image, row-major.</param>
    public void Inverse(ReadOnlySpan<double> coefficients, Span<double> image)
    {
        Require.Length(coefficients, Rows * Cols);
        Require.Length(image, Rows * Cols);
        _inverse.Apply(coefficients, image);
    }

    internal static double Cosine(int length, int frequency, int cell) =>
        double.CosPi(frequency * (cell + 0.5) / length);

    internal static double Norm(int length, int frequency) => Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / length);
}
