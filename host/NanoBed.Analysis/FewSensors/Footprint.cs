namespace NanoBed.Analysis.FewSensors;

/// <summary>An image's centre of load, and the direction of its long axis from the rows towards the columns.</summary>
internal readonly record struct Footprint(double Row, double Col, double AngleRad)
{
    /// <summary>The image must hold load, and no negative cell.</summary>
    public static Footprint Of(double[] image, int cols)
    {
        var total = image.Sum();
        double Mean(Func<int, int, double> of) =>
            image.Select((load, cell) => load * of(cell / cols, cell % cols)).Sum() / total;

        var (row, col) = (Mean((r, _) => r), Mean((_, c) => c));
        var skew = Mean((r, c) => (r - row) * (c - col));
        var elongation = Mean((r, c) => ((r - row) * (r - row)) - ((c - col) * (c - col)));
        return new Footprint(row, col, Math.Atan2(2 * skew, elongation) / 2);
    }

    /// <summary>A cell's place along the long axis and across it.</summary>
    public (double Along, double Across) Locate(int cell, int cols)
    {
        var (sin, cos) = Math.SinCos(AngleRad);
        var (down, right) = ((cell / cols) - Row, (cell % cols) - Col);
        return ((cos * down) + (sin * right), (cos * right) - (sin * down));
    }
}
