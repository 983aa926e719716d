using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>
/// Factors a symmetric positive semi-definite matrix in place as UᵀU. An equation that depends on earlier ones is
/// left out, and its unknown is zero.
/// </summary>
internal sealed unsafe class Cholesky
{
    private const int PanelRows = 48;

    // A pivot that has shrunk to this share of its diagonal entry is rounding noise.
    private const double PivotFloor = 1e-13;

    private readonly AlignedBuffer _matrix = new(), _floors = new();
    private int _size;

    /// <summary>The distance between the matrix's rows.</summary>
    public int Stride { get; private set; }

    /// <summary>Clears the matrix, for the caller to fill its upper triangle.</summary>
    public Span<double> Reset(int size)
    {
        // Whole tiles, and an odd number of them, so that rows do not compete for the same cache sets.
        var tiles = (size + MatrixProduct.TileCols - 1) / MatrixProduct.TileCols;
        (_size, Stride) = (size, (tiles | 1) * MatrixProduct.TileCols);
        var matrix = _matrix.Take(checked(size * Stride));
        matrix.Clear();
        return matrix;
    }

    [MethodImpl(Kernel.Hot)]
    public void Factor()
    {
        var floors = _floors.Take(_size);
        fixed (double* u = _matrix.Take(_size * Stride))
        {
            for (var i = 0; i < _size; i++)
            {
                floors[i] = PivotFloor * u[i * Stride + i];
            }

            for (var panel = 0; panel < _size; panel += PanelRows)
            {
                var end = Math.Min(panel + PanelRows, _size);
                for (var tile = panel; tile < end; tile += MatrixProduct.TileRows)
                {
                    var count = Math.Min(MatrixProduct.TileRows, end - tile);
                    Eliminate(u, panel, tile, tile, count);
                    for (var row = tile; row < tile + count; row++)
                    {
                        Eliminate(u, tile, row, row, 1);
                        DivideByPivot(new Span<double>(u + row * Stride + row, _size - row), floors[row]);
                    }
                }

                for (var row = end; row < _size; row += MatrixProduct.TileCols)
                {
                    Eliminate(u, panel, end, row, Math.Min(MatrixProduct.TileCols, _size - row));
                }
            }
        }
    }

    /// <summary>Replaces a right-hand side with the solution.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Solve(Span<double> x)
    {
        var u = _matrix.Take(_size * Stride);
        for (var i = 0; i < _size; i++)
        {
            var row = u.Slice(i * Stride + i, _size - i);
            x[i] *= row[0];
            Kernel.AddScaled(x[(i + 1)..], -x[i], row[1..], x[(i + 1)..]);
        }

        for (var i = _size - 1; i >= 0; i--)
        {
            var row = u.Slice(i * Stride + i, _size - i);
            x[i] = (x[i] - Kernel.Dot(row[1..], x[(i + 1)..])) * row[0];
        }
    }

    /// <summary>Leaves the pivot's reciprocal on the diagonal, which is zero for an equation left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DivideByPivot(Span<double> row, double floor)
    {
        row[0] = row[0] > floor ? 1 / Math.Sqrt(row[0]) : 0;
        Kernel.Scale(row[1..], row[0]);
    }

    /// <summary>Takes the finished rows [from, to) out of count rows that begin at target.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Eliminate(double* u, int from, int to, int target, int count)
    {
        // Starting on a whole tile spills below the diagonal, where no result is kept.
        var col = target - target % MatrixProduct.TileCols;
        var cols = (_size - col + MatrixProduct.TileCols - 1) / MatrixProduct.TileCols * MatrixProduct.TileCols;
        var source = u + from * Stride;
        var shape = new MatrixProduct.Shape(-1, to - from, 1, Stride, Stride);
        MatrixProduct.Add(shape, source + target, source + col, u + target * Stride + col, count, cols);
    }
}
