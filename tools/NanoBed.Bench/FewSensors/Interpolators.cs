using NanoBed.Analysis.Mat;
using NanoBed.Sparse;

namespace NanoBed.Bench.FewSensors;

/// <summary>Interpolation is linear in the readings, so each kind is a matrix with an image for each site.</summary>
internal static class Interpolators
{
    private const int Cols = Walker.Cols;
    private const int CellCount = Walker.Rows * Cols;

    public static RowMatrix Nearest(int[] sites)
    {
        var weights = new RowMatrix(sites.Length, CellCount);
        for (var cell = 0; cell < CellCount; cell++)
        {
            weights[NearestSensor(sites, cell)][cell] = 1;
        }

        return weights;
    }

    public static RowMatrix Linear(int[] sites)
    {
        var (weights, sampled) = (new RowMatrix(sites.Length, CellCount), new double[CellCount]);
        var linear = new LinearInterpolation(Walker.Rows, Cols);
        Array.Fill(sampled, double.NaN);
        for (var sensor = 0; sensor < sites.Length; sensor++)
        {
            Array.ForEach(sites, site => sampled[site] = site == sites[sensor] ? 1 : 0);
            linear.Recover(sampled, weights[sensor]);
        }

        return weights;
    }

    /// <summary>
    /// Sibson's weights on the grid: the cells that a new site here would take from each of the others.
    /// </summary>
    public static RowMatrix NaturalNeighbour(int[] sites)
    {
        var weights = new RowMatrix(sites.Length, CellCount);
        int[] owners = [.. Enumerable.Range(0, CellCount).Select(cell => NearestSensor(sites, cell))];
        int[] reaches = [.. owners.Select((owner, cell) => SquaredDistance(cell, sites[owner]))];
        for (var cell = 0; cell < CellCount; cell++)
        {
            var taken = new List<int>();
            for (var other = 0; other < CellCount; other++)
            {
                if (other == cell || SquaredDistance(cell, other) < reaches[other])
                {
                    taken.Add(owners[other]);
                }
            }

            taken.ForEach(owner => weights[owner][cell] += 1.0 / taken.Count);
        }

        return weights;
    }

    /// <summary>Solves Laplace's equation over the footprint's cells, with no flow across its edge.</summary>
    public static RowMatrix Laplace(int[] sites, int[] footprint)
    {
        // An island with no site on it comes out as zero.
        const double ridge = 1e-9;
        int[] free = [.. footprint.Except(sites)];
        var (system, sources) = (new RowMatrix(free.Length, free.Length), new RowMatrix(sites.Length, free.Length));
        for (var i = 0; i < free.Length; i++)
        {
            foreach (var neighbour in footprint.Where(cell => SquaredDistance(cell, free[i]) == 1))
            {
                system[i][i]++;
                if (Array.IndexOf(sites, neighbour) is >= 0 and var sensor)
                {
                    sources[sensor][i] = 1;
                }
                else
                {
                    system[i][Array.IndexOf(free, neighbour)] = -1;
                }
            }
        }

        var (solved, weights) = (system.SolveRows(sources, ridge), new RowMatrix(sites.Length, CellCount));
        for (var sensor = 0; sensor < sites.Length; sensor++)
        {
            weights[sensor][sites[sensor]] = 1;
            for (var i = 0; i < free.Length; i++)
            {
                weights[sensor][free[i]] = solved[sensor][i];
            }
        }

        return weights;
    }

    public static int SquaredDistance(int cell, int other)
    {
        var (down, across) = ((cell / Cols) - (other / Cols), (cell % Cols) - (other % Cols));
        return (down * down) + (across * across);
    }

    private static int NearestSensor(int[] sites, int cell) =>
        Enumerable.Range(0, sites.Length).MinBy(sensor => SquaredDistance(cell, sites[sensor]));
}
