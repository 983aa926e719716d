using NanoBed.Sparse;

namespace NanoBed.Analysis.Mat;

/// <summary>
/// Sun's method: the image with few 2D-DCT coefficients that passes through the cells that were read.
/// </summary>
internal sealed class DctRecovery(int rows, int cols, RecoveryOptions options) : IFrameRecovery
{
    private const int CellsPerAtom = 6;

    // An atom's l1 weight doubles at this frequency, in cycles per cell: bodies are smooth.
    private const double CornerFrequency = 0.03;

    private readonly SampledCells _read = new(rows, cols);
    private readonly SampledDct _operator = new(rows, cols);
    private SparseSolver? _solver;

    public StopReason? Recover(ReadOnlySpan<double> sampled, Span<double> image)
    {
        _read.Load(sampled);
        if (_read.Count == 0 || (_read.Count == image.Length && !options.Raw))
        {
            image.Fill(double.NaN);
            _read.Restore(image);
            return null;
        }

        _operator.SetMask(_read.Cells);
        var result = Solver().Solve(_operator, _read.Values, image);
        _operator.Transform.Inverse(image, image);
        if (!options.Raw)
        {
            System.Numerics.Tensors.TensorPrimitives.Max(image, 0, image);
            _read.Restore(image);
        }

        return result.Reason;
    }

    private SparseSolver Solver()
    {
        var atoms = Math.Clamp(options.Atoms ?? _read.Count / CellsPerAtom, 1, _read.Count);
        if (_solver is null || (_solver is GreedySolver greedy && greedy.MaxAtoms != atoms))
        {
            _solver = options.Method switch
            {
                RecoveryMethod.Omp => new Omp(atoms),
                RecoveryMethod.Stomp => new StagewiseOmp(atoms),
                RecoveryMethod.Lasso => new Lasso { Weights = Weights(), RelativePenalty = options.Raw ? 0.01 : 0.001 },
                _ => new InteriorPoint { Weights = Weights() },
            };
        }

        return _solver;
    }

    private double[] Weights() => options.Raw
        ? []
        : [.. Enumerable.Range(0, rows * cols).Select(atom =>
            1 + (double.Hypot(atom / cols / (2.0 * rows), atom % cols / (2.0 * cols)) / CornerFrequency))];
}
