namespace NanoBed.Analysis.Posture;

internal enum MatContent
{
    /// <summary>A load that could be a body.</summary>
    Load,

    /// <summary>Nothing, or something far smaller than a body.</summary>
    Little,

    /// <summary>Cells that have nothing to do with their neighbours.</summary>
    Noise,

    /// <summary>The same load in every cell, as from a saturated or shorted mat.</summary>
    Stuck,
}

/// <summary>Tells an empty mat by the form of its image, since the unit may be anything.</summary>
internal sealed class Occupancy(int rows, int cols)
{
    // A lying body touches a tenth of a mat or more; a pet, a bag or a creased edge touches less than this.
    private const double LeastContactShare = 0.05;

    // Close cells of pure noise differ as much as any two cells do, which makes this ratio 1.
    private const double NoiseRatio = 0.62;
    private const int LeastClosePairs = 12;
    private const double Rounding = 1e-6;

    private static readonly (int Down, int Across)[] Close = [(0, 1), (1, 0), (0, 2), (2, 0), (1, 1), (1, -1)];

    /// <param name="sampled">A frame, with NaN in each cell that was not read.</param>
    /// <param name="measures">Of the full image for that frame.</param>
    public MatContent Judge(ReadOnlySpan<double> sampled, ImageMeasures measures) =>
        measures.Floor > 0 && measures.Floor >= (1 - Rounding) * measures.Peak ? MatContent.Stuck
        : IsNoise(sampled) ? MatContent.Noise
        : measures.ContactCells < LeastContactShare * rows * cols ? MatContent.Little
        : MatContent.Load;

    private bool IsNoise(ReadOnlySpan<double> sampled)
    {
        var (sum, squares, count, closeSquares, closePairs) = (0.0, 0.0, 0, 0.0, 0);
        for (var cell = 0; cell < sampled.Length; cell++)
        {
            if (!double.IsFinite(sampled[cell]))
            {
                continue;
            }

            var root = Root(sampled[cell]);
            (sum, squares, count) = (sum + root, squares + (root * root), count + 1);
            foreach (var (down, across) in Close)
            {
                var (row, col) = ((cell / cols) + down, (cell % cols) + across);
                if (row < rows && col >= 0 && col < cols && double.IsFinite(sampled[(row * cols) + col]))
                {
                    var step = root - Root(sampled[(row * cols) + col]);
                    (closeSquares, closePairs) = (closeSquares + (step * step), closePairs + 1);
                }
            }
        }

        var variance = (squares - (sum * sum / count)) / count;
        return closePairs >= LeastClosePairs && closeSquares / closePairs > NoiseRatio * 2 * variance;
    }

    private static double Root(double value) => Math.Sqrt(Math.Max(0, value));
}
