namespace NanoBed.VirtualBed.Sleepers;

/// <summary>A factor near 1 that drifts over minutes.</summary>
internal sealed class Wander(Random random, double share)
{
    private readonly double _slowPeriodS = random.Between(400, 1200);
    private readonly double _fastPeriodS = random.Between(70, 200);
    private readonly double _phase = random.Between(0, Math.Tau);

    public double At(double timeS) => 1
        + (share * 0.7 * Math.Sin((Math.Tau * timeS / _slowPeriodS) + _phase))
        + (share * 0.3 * Math.Sin((Math.Tau * timeS / _fastPeriodS) - _phase));
}
