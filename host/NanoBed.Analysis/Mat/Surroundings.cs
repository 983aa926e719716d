using NanoBed.Sparse;

namespace NanoBed.Analysis.Mat;

/// <summary>Sums the surroundings of every cell, with a weight of 1 at the cell that fades with distance.</summary>
internal sealed class Surroundings(int rows, int cols, double reachRows, double reachCols)
{
    private readonly double[] _down = Fading(rows, reachRows);
    private readonly double[] _across = Fading(cols, reachCols);
    private readonly double[] _halfway = new double[rows * cols];

    public Surroundings(int rows, int cols, double reachCells)
        : this(rows, cols, reachCells, reachCells)
    {
    }

    public void SumInPlace(Span<double> image)
    {
        Array.Clear(_halfway);
        MatrixProduct.Add(1, _down, image, _halfway, rows, rows, cols);
        image.Clear();
        MatrixProduct.Add(1, _halfway, _across, image, rows, cols, cols);
    }

    private static double[] Fading(int length, double reach) =>
        [.. Enumerable.Range(0, length * length).Select(i => Math.Exp(-Math.Abs((i / length) - (i % length)) / reach))];
}
