using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoBed.Sparse;

/// <summary>
/// Minimises ½‖samples - A x‖² + λ Σ wᵢ|xᵢ| by accelerated proximal gradient steps (FISTA with restarts). It needs
/// only products with A and Aᵀ. By default the tolerance is 1e-4, with at most 10,000 steps.
/// </summary>
public sealed class Lasso() : L1Solver(tolerance: 1e-4, maxIterations: 10_000)
{
    private const int StepsPerGapCheck = 10;

    // Curvature falls as atoms drop out, so the step keeps trying to grow.
    private const double StepGrowth = 1.05, StepShrink = 0.6;

    // Changes in the fit below this squared length are rounding noise, and say nothing about the step's size.
    private const double NoiseFloor = 1e-26;

    // Orthonormal atoms sit exactly on the limit, where rounding must not cut the step.
    private const double Slack = 1 + 1e-9;

    private readonly AlignedBuffer _ahead = new(), _next = new(), _descent = new(), _move = new();
    private readonly AlignedBuffer _residual = new(), _aheadResidual = new(), _nextResidual = new(), _change = new();
    private double _penalty, _step, _maxStep, _momentum;

    /// <summary>
    /// λ as a share of the smallest λ that makes every coefficient zero, so that it does not depend on the samples'
    /// unit. The default is 0.01.
    /// </summary>
    public double RelativePenalty { get; init => field = Require.Positive(value); } = 0.01;

    [MethodImpl(Kernel.Hot)]
    private protected override StopReason Run(
        LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients, out int iterations)
    {
        var weights = UnitWeights(coefficients.Length);
        var scratch = _descent.Take(coefficients.Length);
        matrix.ApplyTranspose(samples, scratch);
        _penalty = RelativePenalty * MaxRatio(scratch, weights);
        matrix.GetSquaredNorms(scratch);
        _step = _maxStep = 1 / Kernel.MaxMagnitude(scratch);
        _momentum = 1;
        _ahead.Take(coefficients.Length).Clear();
        samples.CopyTo(_residual.Take(samples.Length));
        samples.CopyTo(_aheadResidual.Take(samples.Length));
        iterations = 0;
        if (!double.IsFinite(_step))
        {
            return StopReason.NoUsefulAtom;
        }

        for (; iterations < MaxIterations; iterations++)
        {
            if (iterations % StepsPerGapCheck == 0 && IsOptimal(matrix, samples, weights, coefficients))
            {
                return StopReason.Converged;
            }

            Descend(matrix, samples, weights);
            Extrapolate(coefficients, _residual.Take(samples.Length));
        }

        return IsOptimal(matrix, samples, weights, coefficients) ? StopReason.Converged : StopReason.IterationLimit;
    }

    [MethodImpl(Kernel.Hot)]
    private static double MaxRatio(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        var largest = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            largest = double.MaxNative(largest, Math.Abs(values[i]) / weights[i]);
        }

        return largest;
    }

    /// <summary>Moves each value towards zero by amount times its weight, and no further.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Shrink(Span<double> values, double amount, ReadOnlySpan<double> weights)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var weightVectors = MemoryMarshal.Cast<double, Vector<double>>(weights);
        for (var i = 0; i < vectors.Length; i++)
        {
            var limit = weightVectors[i] * amount;
            vectors[i] -= Vector.ClampNative(vectors[i], -limit, limit);
        }

        for (var i = vectors.Length * Vector<double>.Count; i < values.Length; i++)
        {
            values[i] -= Math.Clamp(values[i], -amount * weights[i], amount * weights[i]);
        }
    }

    /// <summary>Takes a proximal step from the point ahead, shortened until the curvature met allows it.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Descend(LinearOperator matrix, ReadOnlySpan<double> samples, ReadOnlySpan<double> weights)
    {
        int atoms = weights.Length, rows = samples.Length;
        Span<double> ahead = _ahead.Take(atoms), next = _next.Take(atoms), descent = _descent.Take(atoms);
        Span<double> aheadResidual = _aheadResidual.Take(rows), nextResidual = _nextResidual.Take(rows);
        Span<double> move = _move.Take(atoms), change = _change.Take(rows);
        matrix.ApplyTranspose(aheadResidual, descent);
        _step = Math.Min(_step * StepGrowth, _maxStep);
        while (true)
        {
            Kernel.AddScaled(ahead, _step, descent, next);
            Shrink(next, _step * _penalty, weights);
            matrix.Apply(next, nextResidual);
            Kernel.AddScaled(samples, -1, nextResidual, nextResidual);
            Kernel.AddScaled(next, -1, ahead, move);
            Kernel.AddScaled(nextResidual, -1, aheadResidual, change);
            if (!(_step * (Kernel.Dot(change, change) - NoiseFloor) > Slack * Kernel.Dot(move, move)))
            {
                return;
            }

            _step *= StepShrink;
        }
    }

    /// <summary>Accepts the step and looks further the same way, unless momentum has begun to lead uphill.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Extrapolate(Span<double> x, Span<double> residual)
    {
        Span<double> next = _next.Take(x.Length), nextResidual = _nextResidual.Take(residual.Length);
        Kernel.AddScaled(next, -1, x, x);
        Kernel.AddScaled(nextResidual, -1, residual, residual);
        var previous = Kernel.Dot(x, _move.Take(x.Length)) < 0 ? 1 : _momentum;
        _momentum = (1 + Math.Sqrt(1 + 4 * previous * previous)) / 2;
        Kernel.AddScaled(next, (previous - 1) / _momentum, x, _ahead.Take(x.Length));
        Kernel.AddScaled(nextResidual, (previous - 1) / _momentum, residual, _aheadResidual.Take(residual.Length));
        next.CopyTo(x);
        nextResidual.CopyTo(residual);
    }

    /// <summary>The residual, scaled to be feasible for the dual problem, bounds the minimum from below.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool IsOptimal(
        LinearOperator matrix, ReadOnlySpan<double> samples, ReadOnlySpan<double> weights, ReadOnlySpan<double> x)
    {
        Span<double> residual = _residual.Take(samples.Length), correlations = _descent.Take(x.Length);
        matrix.ApplyTranspose(residual, correlations);
        var largest = MaxRatio(correlations, weights);
        var scale = largest > _penalty ? _penalty / largest : 1;
        var misfit = Kernel.Dot(residual, residual) / 2;
        var primal = misfit;
        for (var i = 0; i < x.Length; i++)
        {
            primal += _penalty * weights[i] * Math.Abs(x[i]);
        }

        var dual = scale * Kernel.Dot(residual, samples) - scale * scale * misfit;
        return primal - dual <= Tolerance * primal;
    }
}
