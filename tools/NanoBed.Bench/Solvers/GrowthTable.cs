using NanoBed.Sparse;

namespace NanoBed.Bench.Solvers;

/// <summary>Time and memory as the mat grows, at the torso's share of sampled cells and of atoms.</summary>
internal static class GrowthTable
{
    private const int Frames = 3, TorsoPasses = 40, MinPasses = 2;
    private const int TorsoCells = MaskedFrame.TorsoRows * MaskedFrame.MatCols;
    private const double BytesPerMiB = 1 << 20;

    // The interior point is not matrix-free: its time grows with the cube of the samples.
    private const int MaxInteriorPointCells = 64 * 64;

    public static void Print(double[][] mats)
    {
        mats = mats[..Frames];
        MaskedFrame[][] sizes =
        [
            [.. mats.Select(MaskedFrame.Torso)],
            [.. mats.Select((mat, seed) => MaskedFrame.Draw(MaskedFrame.MatRows, MaskedFrame.MatCols, mat, seed))],
            [.. mats.Select((mat, seed) => Stretched(mat, 64, 64, seed))],
            [.. mats.Select((mat, seed) => Stretched(mat, 100, 100, seed))],
        ];
        MarkdownTable.Print(
            "Growth",
            ["Mat", "Samples", "Atom limit", .. SolverBenchmark.Solvers.Select(solver => solver.Name)],
            sizes.Select(Row).ToList());
    }

    private static string[] Row(MaskedFrame[] frames)
    {
        var atoms = SolverBenchmark.TorsoAtoms * frames[0].Image.Length / TorsoCells;
        return
        [
            $"{frames[0].Rows}x{frames[0].Cols}", $"{frames[0].Cells.Length:N0}", $"{atoms}",
            .. SolverBenchmark.Solvers.Select(solver => Measure(solver.Create(atoms), frames)),
        ];
    }

    /// <summary>Memory is all that the solver and its operator ever allocate.</summary>
    private static string Measure(SparseSolver solver, MaskedFrame[] frames)
    {
        if (solver is InteriorPoint && frames[0].Image.Length > MaxInteriorPointCells)
        {
            return "";
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var rig = new SolverRig(solver, frames[0].Rows, frames[0].Cols);
        var passes = TorsoPasses / Math.Pow((double)frames[0].Image.Length / TorsoCells, 2);
        var seconds = rig.MeanSeconds(frames, Math.Max((int)passes, MinPasses));
        return $"{1000 * seconds:F2} ms, {(GC.GetAllocatedBytesForCurrentThread() - before) / BytesPerMiB:F1} MiB";
    }

    /// <summary>No recording is this large, so each cell takes the value of the nearest real one.</summary>
    private static MaskedFrame Stretched(double[] mat, int rows, int cols, int seed)
    {
        var image =
            from row in Enumerable.Range(0, rows)
            from col in Enumerable.Range(0, cols)
            select mat[row * MaskedFrame.MatRows / rows * MaskedFrame.MatCols + col * MaskedFrame.MatCols / cols];
        return MaskedFrame.Draw(rows, cols, [.. image], seed);
    }
}
