namespace NanoBed.Sparse;

/// <summary>
/// Stage-wise orthogonal matching pursuit (Donoho, Tsaig, Drori and Starck, 2012): each stage adds every atom that
/// stands out of the residual's noise, strongest first. A stage always takes the best atom, since with a handful of
/// samples none can reach the threshold.
/// </summary>
/// <param name="maxAtoms">The most atoms that an answer may use.</param>
public sealed class StagewiseOmp(int maxAtoms) : GreedySolver(maxAtoms)
{
    /// <summary>The match that an atom needs, in units of ‖residual‖ / √samples. The default is 2.5.</summary>
    public double Threshold { get; init => field = Require.Positive(value); } = 2.5;

    /// <summary>The most stages to run. The default is 10.</summary>
    public int MaxStages { get; init => field = Require.Positive(value); } = 10;

    private protected override int StageLimit => MaxStages;

    private protected override double StageThreshold(int sampleCount) => Threshold / Math.Sqrt(sampleCount);
}
