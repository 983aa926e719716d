using System.Diagnostics;
using System.Numerics.Tensors;
using NanoBed.Sparse;

namespace NanoBed.Bench.Solvers;

/// <summary>One thread's solver and operator, for frames of one shape.</summary>
internal sealed class SolverRig(SparseSolver solver, int rows, int cols)
{
    private readonly SampledDct _matrix = new(rows, cols);

    public double[] Coefficients { get; } = new double[rows * cols];

    /// <summary>CPU time, as the peers are measured, except on Windows, which counts it too coarsely.</summary>
    private static TimeSpan Clock =>
        OperatingSystem.IsWindows() ? Stopwatch.GetElapsedTime(0) : Environment.CpuUsage.TotalTime;

    public SolveResult Solve(MaskedFrame frame)
    {
        _matrix.SetMask(frame.Cells);
        return solver.Solve(_matrix, frame.Samples, Coefficients);
    }

    /// <summary>Each frame's best time over several passes, averaged. Work on its mask is included.</summary>
    public double MeanSeconds(IReadOnlyList<MaskedFrame> frames, int passes)
    {
        var best = frames.Select(_ => double.MaxValue).ToArray();
        for (var i = 0; i < passes * frames.Count; i++)
        {
            var start = Clock;
            Solve(frames[i % frames.Count]);
            best[i % frames.Count] = Math.Min(best[i % frames.Count], (Clock - start).TotalSeconds);
        }

        return best.Average();
    }

    /// <summary>‖estimate - truth‖ / ‖truth‖ over the whole image.</summary>
    public double ImageError(MaskedFrame frame, double[] coefficients)
    {
        var image = new double[coefficients.Length];
        _matrix.Transform.Inverse(coefficients, image);
        return TensorPrimitives.Distance<double>(image, frame.Image) / TensorPrimitives.Norm<double>(frame.Image);
    }

    /// <summary>‖samples - A coefficients‖².</summary>
    public double SquaredMisfit(MaskedFrame frame, double[] coefficients)
    {
        var fit = new double[frame.Cells.Length];
        _matrix.SetMask(frame.Cells);
        _matrix.Apply(coefficients, fit);
        return Math.Pow(TensorPrimitives.Distance<double>(fit, frame.Samples), 2);
    }

    /// <summary>The smallest LASSO penalty that makes every coefficient zero.</summary>
    public double MaxPenalty(MaskedFrame frame)
    {
        var correlations = new double[Coefficients.Length];
        _matrix.SetMask(frame.Cells);
        _matrix.ApplyTranspose(frame.Samples, correlations);
        return correlations.Max(Math.Abs);
    }
}
