namespace NanoBed.Sparse;

/// <summary>Why a solver stopped. Whatever the reason, the coefficients are finite.</summary>
public enum StopReason
{
    /// <summary>The solver's tolerance was met.</summary>
    Converged,

    /// <summary>The answer has as many atoms as were allowed.</summary>
    AtomLimit,

    /// <summary>The allowed iterations or stages were used up.</summary>
    IterationLimit,

    /// <summary>A residual remains, but no atom that is far enough from the chosen ones can reduce it.</summary>
    NoUsefulAtom,

    /// <summary>The samples cannot be reproduced in double precision, as when one cell is given two values.</summary>
    Infeasible,

    /// <summary>Rounding errors ended progress before the tolerance was met.</summary>
    Stalled,
}
