namespace NanoBed.Sparse;

/// <summary>Orthogonal matching pursuit: one atom at a time.</summary>
/// <param name="maxAtoms">The most atoms that an answer may use.</param>
public sealed class Omp(int maxAtoms) : GreedySolver(maxAtoms)
{
    private protected override int StageLimit => MaxAtoms;

    private protected override double StageThreshold(int sampleCount) => double.PositiveInfinity;
}
