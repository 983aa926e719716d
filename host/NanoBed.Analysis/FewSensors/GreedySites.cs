using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

/// <summary>
/// Adds, one at a time, the sensor that best explains what the others leave unexplained. Then it takes each away in
/// turn, and tries the most promising cells in its place.
/// </summary>
internal sealed class GreedySites
{
    // A regression on this many examples' kernels stands in for the full one, which is too slow to try sites with.
    private const int Landmarks = 100;
    private const int CellsTriedPerMove = 6;
    private const int MostMoves = 16;
    private const int MostMovesPerSensor = 3;
    private const double RelativeRidge = 1e-7;

    // Keeps a cell that is hardly ever loaded from winning by the chance of a few frames.
    private const double LeastEnergyShare = 1e-3;

    private readonly TrainingSet _set;
    private readonly SensorLayout _grid;
    private readonly bool _usesHistory;

    // An example in each row. The first has a column for a sensor at each loaded cell, the second for each axis.
    private readonly RowMatrix _readings, _scores;
    private readonly RowMatrix _scoresByReadings;
    private readonly double[] _energies;

    /// <param name="set">The frames.</param>
    /// <param name="grid">The sensors' size. Its sites are not used.</param>
    /// <param name="usesHistory">Judges sites by the auto method, not by a linear fit to the readings.</param>
    public GreedySites(TrainingSet set, SensorLayout grid, bool usesHistory)
    {
        (_set, _grid, _usesHistory) = (set, grid, usesHistory);
        _readings = new RowMatrix(set.Examples.Rows, set.Cells.Length);
        _energies = new double[set.Cells.Length];
        var everywhere = grid with { Sites = set.Cells };
        for (var example = 0; example < _readings.Rows; example++)
        {
            var row = _readings[example];
            everywhere.Read(set.Frames[set.ExampleFrames[example]], row);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(row, row, _energies, _energies);
        }

        _scores = set.Scores.Transposed();
        _scoresByReadings = set.Scores.Times(_readings).Transposed();
    }

    /// <summary>Fewer than asked for if no more sensors fit on the loaded cells.</summary>
    public int[] Choose(int count, Action<double>? progress = null)
    {
        var sites = new List<int>();
        var moves = Math.Min(MostMoves, MostMovesPerSensor * count);
        for (var round = 0; round < count + moves; round++)
        {
            if (round < count)
            {
                sites.AddRange(Promising(sites).Take(1).ToArray());
            }
            else
            {
                var old = sites[0];
                sites.RemoveAt(0);
                sites.Add(
                    Promising(sites).Take(CellsTriedPerMove).Union([old]).MaxBy(cell => Explained([.. sites, cell])));
            }

            progress?.Invoke((round + 1.0) / (count + moves));
        }

        return [.. sites.Order()];
    }

    private static RowMatrix Solve(RowMatrix regressors, RowMatrix products)
    {
        var gram = regressors.Times(regressors.Transposed());
        return gram.SolveRows(products, RelativeRidge * Kernel.MaxMagnitude(gram.Values));
    }

    /// <summary>
    /// What images are fitted to: a function of these sites' readings in each row, an example in each column.
    /// </summary>
    private RowMatrix Regressors(List<int> sites)
    {
        if (sites.Count == 0)
        {
            return new RowMatrix(1, _readings.Rows);
        }

        var features = _set.Features(_grid with { Sites = [.. sites] }, out var isIdle);
        if (!_usesHistory)
        {
            return features.SelectRows([.. Enumerable.Range(0, sites.Count)]);
        }

        KernelRidge.Standardise(features, out var scaled);

        // Few examples would be fitted perfectly from any sites.
        var count = Math.Clamp(scaled.Cols / 10, 1, Landmarks);
        var landmarks =
            scaled.Transposed().SelectRows([.. Enumerable.Range(0, count).Select(i => i * scaled.Cols / count)]);
        var kernels = KernelRidge.Similarities(landmarks, scaled);
        foreach (var example in Enumerable.Range(0, isIdle.Length).Where(example => isIdle[example]))
        {
            for (var row = 0; row < count; row++)
            {
                kernels[row][example] = 0;
            }
        }

        return kernels;
    }

    /// <summary>The images' energy that a fit to these sites accounts for.</summary>
    private double Explained(List<int> sites)
    {
        var regressors = Regressors(sites);
        var products = regressors.Times(_scores).Transposed();
        return Kernel.Dot(products.Values, Solve(regressors, products).Values);
    }

    /// <summary>
    /// The free cells, best first by how much the unexplained part of their reading says of the image's.
    /// </summary>
    private IEnumerable<int> Promising(List<int> sites)
    {
        var regressors = Regressors(sites);
        var products = regressors.Times(_readings).Transposed();
        var fits = Solve(regressors, products);
        var shared = fits.Times(regressors.Times(_scores));
        Kernel.AddScaled(_scoresByReadings.Values, -1, shared.Values, shared.Values);
        double[] left = [.. _energies.Select((energy, i) => Math.Max(0, energy - Kernel.Dot(fits[i], products[i])))];
        var floor = (LeastEnergyShare * left.Max()) + double.Epsilon;
        return Enumerable.Range(0, left.Length)
            .OrderByDescending(i => Kernel.Dot(shared[i], shared[i]) / (left[i] + floor))
            .Select(i => _set.Cells[i])
            .Where(cell => !sites.Exists(site => _grid.Overlap(site, cell)));
    }
}
