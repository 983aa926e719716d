namespace NanoBed.Analysis.FewSensors;

/// <summary>Where a few sensors lie on the grid of the full image.</summary>
/// <param name="Sites">Each sensor's middle cell, row-major and ascending.</param>
/// <param name="Side">1, or <see cref="LargeSide"/> for sensors that average a square of cells.</param>
internal sealed record SensorLayout(int Rows, int Cols, int[] Sites, int Side = 1)
{
    public const int LargeSide = 3;

    public int CellCount => Rows * Cols;

    /// <summary>
    /// The mean of the cells under a sensor that hold a value, or NaN if none does. So a large sensor's reading may
    /// come from a full frame, or stand alone in its middle cell.
    /// </summary>
    public double ReadAt(int site, ReadOnlySpan<double> frame)
    {
        var (siteRow, siteCol) = Math.DivRem(site, Cols);
        var (reach, sum, count) = (Side / 2, 0.0, 0);
        for (var row = Math.Max(0, siteRow - reach); row <= Math.Min(Rows - 1, siteRow + reach); row++)
        {
            for (var col = Math.Max(0, siteCol - reach); col <= Math.Min(Cols - 1, siteCol + reach); col++)
            {
                if (frame[(row * Cols) + col] is var value && double.IsFinite(value))
                {
                    (sum, count) = (sum + value, count + 1);
                }
            }
        }

        return sum / count;
    }

    public void Read(ReadOnlySpan<double> frame, Span<double> readings)
    {
        for (var sensor = 0; sensor < Sites.Length; sensor++)
        {
            readings[sensor] = ReadAt(Sites[sensor], frame);
        }
    }

    public bool Overlap(int site, int other) =>
        Math.Abs((site / Cols) - (other / Cols)) < Side && Math.Abs((site % Cols) - (other % Cols)) < Side;
}
