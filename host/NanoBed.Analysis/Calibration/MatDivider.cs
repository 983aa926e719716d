namespace NanoBed.Analysis.Calibration;

/// <summary>
/// Undoes the resistive mat's divider. With the idle rows grounded no current sneaks in from other rows, but every
/// cell of a column loads that column's divider: v = g / (G + the column's sum of g). Summing this over the column
/// and solving gives g / G = v / (1 - the column's sum of v), which is exact.
/// </summary>
internal static class MatDivider
{
    public const double FullScaleCounts = 4095;

    // A column's shares sum to under 1 in any real circuit; this only keeps a corrupt frame finite.
    private const double LeastUnloadedShare = 0.05;

    /// <summary>
    /// Turns a full image of ADC counts into counts that are proportional to each cell's conductance.
    /// </summary>
    /// <param name="counts">Row-major; changed in place.</param>
    /// <param name="cols">The image's width.</param>
    /// <param name="gain">Between divider and ADC; 0 for a mat with no divider, which is left as it is.</param>
    public static void Linearise(Span<double> counts, int cols, int gain)
    {
        for (var col = 0; gain > 0 && col < cols; col++)
        {
            var sum = 0.0;
            for (var cell = col; cell < counts.Length; cell += cols)
            {
                sum += counts[cell];
            }

            var factor = 1 / Math.Max(LeastUnloadedShare, 1 - (sum / (FullScaleCounts * gain)));
            for (var cell = col; cell < counts.Length; cell += cols)
            {
                counts[cell] *= factor;
            }
        }
    }
}
