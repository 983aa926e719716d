namespace NanoBed.Sparse;

/// <summary>How a solve went.</summary>
/// <param name="Reason">Why the solver stopped.</param>
/// <param name="Iterations">The atoms chosen (OMP), stages run (stage-wise OMP) or steps taken (the others).</param>
/// <param name="RelativeResidual">‖samples - A coefficients‖ / ‖samples‖, or zero if every sample is zero.</param>
public readonly record struct SolveResult(StopReason Reason, int Iterations, double RelativeResidual);
