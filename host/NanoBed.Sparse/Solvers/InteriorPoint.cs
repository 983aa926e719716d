using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>
/// Basis pursuit: minimises Σ wᵢ|xᵢ| subject to A x = samples, by a primal-dual interior-point method with Mehrotra's
/// predictor and corrector. Each step factors a matrix of samples x samples. By default the tolerance is 1e-5, with
/// at most 50 steps. A sample whose row of A depends on earlier rows is checked, but does not move the answer.
/// </summary>
public sealed class InteriorPoint() : L1Solver(tolerance: 1e-5, maxIterations: 50)
{
    // The share of the way to the boundary that a step may go.
    private const double StepShare = 0.99;

    // The relative residual below which the samples count as reproduced, however small the tolerance.
    private const double ResidualFloor = 1e-7;

    private readonly BasisPursuitIterate _point = new();
    private readonly Cholesky _newton = new();
    private readonly AlignedBuffer _perAtom = new(), _residual = new(), _dualStep = new();

    [MethodImpl(Kernel.Hot)]
    private protected override StopReason Run(
        LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients, out int iterations)
    {
        var weights = UnitWeights(coefficients.Length);
        var residual = _residual.Take(samples.Length);
        var allowed = Math.Pow(Math.Max(Tolerance, ResidualFloor), 2) * Kernel.Dot(samples, samples);
        iterations = 0;
        SolveLeastNorm(matrix, samples, weights, coefficients);
        var firstMisfit = Misfit(matrix, samples, coefficients, residual);
        if (!_point.TryStart(coefficients, weights))
        {
            coefficients.Clear();
            return StopReason.Infeasible;
        }

        for (; ; iterations++)
        {
            var candidate = _perAtom.Take(coefficients.Length);
            var objective = _point.GetCoefficients(weights, candidate);
            var misfit = Misfit(matrix, samples, candidate, residual);

            // Close to the optimum, rounding can throw a step off the constraints. The answer is then an earlier one.
            if (misfit <= firstMisfit + allowed)
            {
                candidate.CopyTo(coefficients);
            }

            if (_point.Gap <= Tolerance * objective)
            {
                return misfit <= allowed ? StopReason.Converged
                    : firstMisfit <= allowed ? StopReason.Stalled
                    : StopReason.Infeasible;
            }

            if (iterations == MaxIterations)
            {
                return StopReason.IterationLimit;
            }

            if (!TryStep(matrix, residual))
            {
                return StopReason.Stalled;
            }
        }
    }

    private static double Misfit(
        LinearOperator matrix, ReadOnlySpan<double> samples, ReadOnlySpan<double> x, Span<double> residual)
    {
        matrix.Apply(x, residual);
        Kernel.AddScaled(samples, -1, residual, residual);
        return Kernel.Dot(residual, residual);
    }

    /// <summary>The solution with the least Σ (wᵢxᵢ)², which is where the search starts.</summary>
    [MethodImpl(Kernel.Hot)]
    private void SolveLeastNorm(
        LinearOperator matrix, ReadOnlySpan<double> samples, ReadOnlySpan<double> weights, Span<double> x)
    {
        Span<double> scaling = _perAtom.Take(x.Length), dual = _dualStep.Take(samples.Length);
        for (var i = 0; i < x.Length; i++)
        {
            scaling[i] = 1 / (weights[i] * weights[i]);
        }

        Factor(matrix, scaling);
        samples.CopyTo(dual);
        _newton.Solve(dual);
        matrix.ApplyTranspose(dual, x);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] *= scaling[i];
        }
    }

    private bool TryStep(LinearOperator matrix, ReadOnlySpan<double> residual)
    {
        var scaling = _perAtom.Take(matrix.AtomCount);
        _point.GetScaling(scaling);
        Factor(matrix, scaling);

        // How far a step aimed straight at a gap of zero gets tells how much centring the real step needs.
        var (primal, dual) = FindDirection(matrix, residual, targetGap: 0);
        var shrink = _point.GapAfter(Math.Min(primal, 1), Math.Min(dual, 1)) / _point.Gap;
        (primal, dual) = FindDirection(matrix, residual, _point.Gap * shrink * shrink * shrink);
        return _point.TryMove(Math.Min(StepShare * primal, 1), Math.Min(StepShare * dual, 1));
    }

    private void Factor(LinearOperator matrix, ReadOnlySpan<double> scaling)
    {
        var newton = _newton.Reset(matrix.SampleCount);
        matrix.GetNewtonMatrix(scaling, newton, _newton.Stride);
        _newton.Factor();
    }

    /// <summary>Solves the Newton equations, reduced to (A D Aᵀ) Δy = residual - A drift.</summary>
    private (double Primal, double Dual) FindDirection(
        LinearOperator matrix, ReadOnlySpan<double> residual, double targetGap)
    {
        Span<double> perAtom = _perAtom.Take(matrix.AtomCount), dualStep = _dualStep.Take(residual.Length);
        _point.Aim(targetGap, drift: perAtom);
        matrix.Apply(perAtom, dualStep);
        Kernel.AddScaled(residual, -1, dualStep, dualStep);
        _newton.Solve(dualStep);
        matrix.ApplyTranspose(dualStep, perAtom);
        return _point.CompleteDirection(perAtom);
    }
}
