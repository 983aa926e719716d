using System.Diagnostics;
using NanoBed.Sparse;

namespace NanoBed.Bench.Solvers;

/// <summary>Throughput on one thread and on two. It is wall-clock time, so it needs a quiet machine.</summary>
internal static class ThreadTable
{
    private const int Passes = 9;
    private const double PassS = 0.15;

    public static void Print(MaskedFrame[] torsos) => MarkdownTable.Print(
        "Threads",
        ["Solver", "Frames a second, 1 thread", "2 threads", "Gain"],
        [.. SolverBenchmark.Solvers.Select(solver => Row(solver.Name, solver.Create, torsos))]);

    private static string[] Row(string name, Func<int, SparseSolver> create, MaskedFrame[] torsos)
    {
        SolverRig Rig() => new(create(SolverBenchmark.TorsoAtoms), torsos[0].Rows, torsos[0].Cols);
        var count = torsos.Length * (int)Math.Ceiling(PassS / Rig().MeanSeconds(torsos, 2) / torsos.Length);
        WorkerPool<SolverRig>[] pools = [new(1, Rig), new(2, Rig)];
        var rates = new double[pools.Length];
        for (var pass = 0; pass < Passes; pass++)
        {
            for (var i = 0; i < pools.Length; i++)
            {
                var start = Stopwatch.GetTimestamp();
                pools[i].Run(count, (rig, frame) => rig.Solve(torsos[frame % torsos.Length]));
                rates[i] = Math.Max(rates[i], count / Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return [name, $"{rates[0]:N0}", $"{rates[1]:N0}", $"{rates[1] / rates[0]:F2}"];
    }
}
