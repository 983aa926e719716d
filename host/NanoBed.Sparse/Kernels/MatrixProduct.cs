using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>Matrix multiplication in tiles that stay in registers, on portable vectors.</summary>
internal static unsafe class MatrixProduct
{
    public const int TileRows = 4;

    public static int TileCols => 2 * Width;

    private static int Width => Vector<double>.Count;

    /// <summary>c += factor * a b, for row-major a (rows x inner), b (inner x cols) and c (rows x cols).</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Add(
        double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c, int rows, int inner, int cols)
    {
        fixed (double* left = a[..(rows * inner)], right = b[..(inner * cols)], sum = c[..(rows * cols)])
        {
            Add(new Shape(factor, inner, inner, 1, cols), left, right, sum, rows, cols);
        }
    }

    /// <summary>c += factor * a b, on blocks of larger matrices.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Add(in Shape shape, double* a, double* b, double* c, int rows, int cols)
    {
        var tiledRows = rows - rows % TileRows;
        var tiledCols = cols - cols % TileCols;
        for (nint col = 0; col < tiledCols; col += TileCols)
        {
            for (nint row = 0; row < tiledRows; row += TileRows)
            {
                AddTile(shape, a + row * shape.RowStep, b + col, c + row * shape.Stride + col);
            }
        }

        for (nint row = tiledCols == cols ? tiledRows : 0; row < rows; row++)
        {
            var done = row < tiledRows ? tiledCols : 0;
            AddRow(shape, a + row * shape.RowStep, b + done, c + row * shape.Stride + done, cols - done);
        }
    }

    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private static void AddTile(in Shape shape, double* a, double* b, double* c)
    {
        Vector<double> left0 = default, left1 = default, left2 = default, left3 = default;
        Vector<double> right0 = default, right1 = default, right2 = default, right3 = default;
        nint row1 = shape.RowStep, row2 = 2 * row1, row3 = 3 * row1, step = shape.InnerStep, stride = shape.Stride;
        for (var k = shape.Inner; k > 0; k--, a += step, b += stride)
        {
            Vector<double> left = Vector.Load(b), right = Vector.Load(b + Width);
            Accumulate(a[0], left, right, ref left0, ref right0);
            Accumulate(a[row1], left, right, ref left1, ref right1);
            Accumulate(a[row2], left, right, ref left2, ref right2);
            Accumulate(a[row3], left, right, ref left3, ref right3);
        }

        var factor = new Vector<double>(shape.Factor);
        AddTo(c, factor, left0, right0);
        AddTo(c + stride, factor, left1, right1);
        AddTo(c + 2 * stride, factor, left2, right2);
        AddTo(c + 3 * stride, factor, left3, right3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        double value, Vector<double> left, Vector<double> right,
        ref Vector<double> leftSum, ref Vector<double> rightSum)
    {
        var values = new Vector<double>(value);
        leftSum = Vector.MultiplyAddEstimate(values, left, leftSum);
        rightSum = Vector.MultiplyAddEstimate(values, right, rightSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* c, Vector<double> factor, Vector<double> left, Vector<double> right)
    {
        Vector.MultiplyAddEstimate(factor, left, Vector.Load(c)).Store(c);
        Vector.MultiplyAddEstimate(factor, right, Vector.Load(c + Width)).Store(c + Width);
    }

    /// <summary>One row of the product. It is bound by memory, so it streams through four rows of b at once.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void AddRow(in Shape shape, double* a, double* b, double* c, int cols)
    {
        nint step = shape.InnerStep, stride = shape.Stride;
        var remaining = shape.Inner;
        for (; remaining >= 4; remaining -= 4, a += 4 * step, b += 4 * stride)
        {
            Vector<double> a0 = new(shape.Factor * a[0]), a1 = new(shape.Factor * a[step]);
            Vector<double> a2 = new(shape.Factor * a[2 * step]), a3 = new(shape.Factor * a[3 * step]);
            double* b1 = b + stride, b2 = b1 + stride, b3 = b2 + stride;
            nint i = 0;
            for (; i + Width <= cols; i += Width)
            {
                var sum = Vector.MultiplyAddEstimate(a0, Vector.Load(b + i), Vector.Load(c + i));
                sum = Vector.MultiplyAddEstimate(a1, Vector.Load(b1 + i), sum);
                sum = Vector.MultiplyAddEstimate(a2, Vector.Load(b2 + i), sum);
                Vector.MultiplyAddEstimate(a3, Vector.Load(b3 + i), sum).Store(c + i);
            }

            for (; i < cols; i++)
            {
                c[i] += a0[0] * b[i] + a1[0] * b1[i] + a2[0] * b2[i] + a3[0] * b3[i];
            }
        }

        var row = new Span<double>(c, cols);
        for (; remaining > 0; remaining--, a += step, b += stride)
        {
            Kernel.AddScaled(row, shape.Factor * a[0], new ReadOnlySpan<double>(b, cols), row);
        }
    }

    /// <summary>
    /// How the operands lie in memory. Element (i, k) of a is at i * RowStep + k * InnerStep, so it may be a
    /// transpose. The rows of b and of c are Stride apart.
    /// </summary>
    internal readonly record struct Shape(double Factor, int Inner, nint RowStep, nint InnerStep, nint Stride);
}
