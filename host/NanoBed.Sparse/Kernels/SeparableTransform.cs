using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>A linear map of an image that acts on columns and on rows in turn.</summary>
internal sealed class SeparableTransform
{
    private readonly int _rows, _cols, _resultRows, _resultCols;
    private readonly AlignedBuffer _left = new(), _right = new(), _halfway = new();

    /// <param name="rows">The input's height.</param>
    /// <param name="cols">The input's width.</param>
    /// <param name="extra">How many more rows and columns the result has.</param>
    /// <param name="entry">The one-dimensional map: the weight for (length, result index, input index).</param>
    public SeparableTransform(int rows, int cols, int extra, Func<int, int, int, double> entry)
    {
        (_rows, _cols, _resultRows, _resultCols) = (rows, cols, rows + extra, cols + extra);
        var left = _left.Take(checked(_resultRows * rows));
        for (var i = 0; i < left.Length; i++)
        {
            left[i] = entry(rows, i / rows, i % rows);
        }

        var right = _right.Take(checked(cols * _resultCols));
        for (var i = 0; i < right.Length; i++)
        {
            right[i] = entry(cols, i % _resultCols, i / _resultCols);
        }

        _halfway.Take(_resultRows * cols);
    }

    /// <summary>The result may overwrite the input.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Apply(ReadOnlySpan<double> image, Span<double> result)
    {
        var halfway = _halfway.Take(_resultRows * _cols);
        halfway.Clear();
        MatrixProduct.Add(1, _left.Take(_resultRows * _rows), image, halfway, _resultRows, _rows, _cols);
        result.Clear();
        MatrixProduct.Add(1, halfway, _right.Take(_cols * _resultCols), result, _resultRows, _cols, _resultCols);
    }
}
