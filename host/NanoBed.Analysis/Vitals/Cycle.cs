namespace NanoBed.Analysis.Vitals;

/// <summary>The time from one heartbeat to the next, or from one breath to the next.</summary>
/// <param name="Quality">From 0 to 1: how clear both ends are.</param>
internal readonly record struct Cycle(double StartS, double EndS, double Quality)
{
    public double LengthS => EndS - StartS;

    public double MiddleS => (StartS + EndS) / 2;

    public Cycle Shift(double byS) => this with { StartS = StartS + byS, EndS = EndS + byS };
}
