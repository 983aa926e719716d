namespace NanoBed.Sparse;

/// <summary>A solver that keeps the weighted l1 norm of the coefficients, Σ wᵢ|xᵢ|, small.</summary>
public abstract class L1Solver : SparseSolver
{
    private readonly AlignedBuffer _weights = new();

    private protected L1Solver(double tolerance, int maxIterations) =>
        (Tolerance, MaxIterations) = (tolerance, maxIterations);

    /// <summary>A positive weight for each atom, copied when set. Only ratios matter. Empty means all equal.</summary>
    public ReadOnlyMemory<double> Weights
    {
        get;
        init
        {
            foreach (var weight in value.Span)
            {
                Require.Positive(weight);
            }

            field = value.ToArray();
        }
    }

    /// <summary>Stops once the duality gap proves the objective to be within this share of its minimum.</summary>
    public double Tolerance { get; init => field = Require.Fraction(value); }

    /// <summary>The most steps to take.</summary>
    public int MaxIterations { get; init => field = Require.Positive(value); }

    /// <summary>A weight for every atom, the largest of them 1.</summary>
    private protected ReadOnlySpan<double> UnitWeights(int atomCount)
    {
        var weights = _weights.Take(atomCount);
        if (Weights.IsEmpty)
        {
            weights.Fill(1);
            return weights;
        }

        Require.Length(Weights.Span, atomCount, nameof(Weights));
        Weights.Span.CopyTo(weights);
        Kernel.Scale(weights, 1 / Kernel.MaxMagnitude(weights));
        return weights;
    }
}
