namespace NanoBed.Analysis.Metrology;

/// <summary>A time during which one weight lay on the mat.</summary>
/// <param name="IsFromEmpty">False if weight was added to, or taken from, a load that was there already.</param>
/// <param name="MarginS">How far each end may be off.</param>
internal sealed record Stretch(double StartS, double EndS, bool IsFromEmpty, double MarginS)
{
    /// <summary>The thesis leaves out this much while a weight is put down.</summary>
    public const double SettleS = 5;

    /// <summary>And then averages this much.</summary>
    public const double WeighS = 50;

    private const double BaselineS = 60;

    public double DurationS => EndS - StartS;

    /// <summary>The last moment at which the weight is surely still there.</summary>
    public double SafeEndS => EndS - MarginS;

    /// <summary>Seconds 5 to 55, or as much of them as there is.</summary>
    public (double FromS, double ToS) Weighing => (StartS + SettleS, Math.Min(StartS + SettleS + WeighS, SafeEndS));

    /// <summary>The minute before, or as much of it as was recorded.</summary>
    public (double FromS, double ToS) Before => (Math.Max(0, StartS - MarginS - BaselineS), StartS - MarginS);
}
