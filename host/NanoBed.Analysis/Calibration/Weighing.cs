namespace NanoBed.Analysis.Calibration;

/// <summary>What a mat read while one load, or none, lay on it.</summary>
internal sealed class Weighing(MatForm mat)
{
    public const int FewestReadings = 5;

    private const double LeastShareOfReadings = 0.5;
    private const int Parts = 10;

    private readonly double[] _sums = new double[mat.Rows * mat.Cols];
    private readonly double[] _latest = new double[mat.Rows * mat.Cols];
    private readonly int[] _answers = new int[mat.Rows * mat.Cols];
    private readonly List<double> _totals = [];

    public MatForm Mat => mat;

    public int Readings => _totals.Count;

    /// <summary>A cell that reached the top of its range.</summary>
    public int? ClippedCell { get; private set; }

    /// <summary>How far apart the totals of the tenths of the time lie.</summary>
    public double Swing
    {
        get
        {
            var parts = _totals.Index().GroupBy(total => total.Index * Parts / Readings, total => total.Item);
            var means = parts.Select(part => part.Average()).DefaultIfEmpty().ToList();
            return means.Max() - means.Min();
        }
    }

    /// <param name="counts">Raw, and NaN for a sensor with no reading.</param>
    public void Add(ReadOnlySpan<double> counts)
    {
        var joined = 0.0;
        for (var cell = 0; cell < counts.Length; cell++)
        {
            if (double.IsFinite(counts[cell]))
            {
                joined += _answers[cell]++ == 0 ? counts[cell] : 0;
                _sums[cell] += _latest[cell] = counts[cell];
                ClippedCell ??= mat.IsClipped(counts[cell]) ? cell : null;
            }
        }

        // A sensor that misses a scan, or first answers late, is no change of load.
        for (var i = 0; joined != 0 && i < _totals.Count; i++)
        {
            _totals[i] += joined;
        }

        _totals.Add(_latest.Sum());
    }

    /// <summary>With the divider undone. NaN for a sensor that missed most readings.</summary>
    public double[] Means()
    {
        double[] means =
            [.. _sums.Zip(_answers, (sum, n) => n > LeastShareOfReadings * Readings ? sum / n : double.NaN)];
        MatDivider.Linearise(means, mat.Cols, mat.Gain);
        return means;
    }
}
