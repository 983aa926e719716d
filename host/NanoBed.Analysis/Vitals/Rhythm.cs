namespace NanoBed.Analysis.Vitals;

/// <summary>The beats or breaths found in one stretch of signal, timed from its start.</summary>
/// <param name="Evidence">How much likelier the stretch is from a body than from noise; 1 is beyond doubt.</param>
/// <param name="NeedsWitness">Whether a machine or chance could have made it, so that it proves nothing alone.</param>
internal sealed record Rhythm(IReadOnlyList<Cycle> Cycles, double Evidence, bool NeedsWitness)
{
    public static Rhythm None { get; } = new([], double.NegativeInfinity, false);

    /// <summary>Whether it is even enough to be a pulse if it lasts, however weak its evidence.</summary>
    public bool IsFaintPulse { get; init; }
}
