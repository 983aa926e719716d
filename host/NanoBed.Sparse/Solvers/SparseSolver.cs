using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>
/// Finds sparse coefficients for which samples ≈ A coefficients. A solver keeps its work space between calls and
/// allocates only when a problem outgrows it, so reuse it, and give each thread its own. An answer never depends on
/// earlier calls.
/// </summary>
public abstract class SparseSolver
{
    private readonly AlignedBuffer _scaled = new(), _residual = new();

    private protected SparseSolver()
    {
    }

    /// <summary>Solves for one signal.</summary>
    /// <param name="matrix">The operator A.</param>
    /// <param name="samples">One finite value for each row of A, in any unit.</param>
    /// <param name="coefficients">Receives one value for each atom of A.</param>
    /// <returns>Why the solver stopped, and how well the answer fits.</returns>
    /// <exception cref="ArgumentException">A length does not match A, or a sample is not finite.</exception>
    /// <exception cref="OverflowException">The answer is beyond the range of a double.</exception>
    [MethodImpl(Kernel.Hot)]
    public SolveResult Solve(LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Require.Length(samples, matrix.SampleCount);
        Require.Length(coefficients, matrix.AtomCount);
        var peak = Require.Finite(samples);

        // Solving at a peak of 1 keeps squares in range, whatever the unit.
        var scaled = _scaled.Take(samples.Length);
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = samples[i] / peak;
        }

        coefficients.Clear();
        if (peak == 0)
        {
            return new SolveResult(StopReason.Converged, 0, 0);
        }

        var reason = Run(matrix, scaled, coefficients, out var iterations);
        var residual = _residual.Take(samples.Length);
        matrix.Apply(coefficients, residual);
        Kernel.AddScaled(scaled, -1, residual, residual);
        var relativeResidual = Math.Sqrt(Kernel.Dot(residual, residual) / Kernel.Dot(scaled, scaled));
        Kernel.Scale(coefficients, peak);
        return double.IsFinite(Kernel.MaxMagnitude(coefficients))
            ? new SolveResult(reason, iterations, relativeResidual)
            : throw new OverflowException("The coefficients are beyond the range of a double.");
    }

    /// <summary>Solves for signals that share an operator, and with it the products of its atoms.</summary>
    /// <param name="matrix">The operator A.</param>
    /// <param name="samples">Each signal's samples, one signal after another.</param>
    /// <param name="coefficients">Receives each signal's coefficients, one signal after another.</param>
    /// <param name="results">Receives each signal's result. Its length is the number of signals.</param>
    public void SolveBatch(
        LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients, Span<SolveResult> results)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var (rows, atoms) = (matrix.SampleCount, matrix.AtomCount);
        Require.Length(samples, checked(results.Length * rows));
        Require.Length(coefficients, checked(results.Length * atoms));
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = Solve(matrix, samples.Slice(i * rows, rows), coefficients.Slice(i * atoms, atoms));
        }
    }

    /// <summary>Gets samples whose peak is 1, and cleared coefficients.</summary>
    private protected abstract StopReason Run(
        LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients, out int iterations);
}
