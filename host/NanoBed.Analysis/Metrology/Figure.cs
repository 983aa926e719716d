namespace NanoBed.Analysis.Metrology;

/// <summary>A measured value and the time that it covers, or NaN.</summary>
/// <param name="Remark">Why there is no value, or how it departs from the thesis's method.</param>
internal sealed record Figure(double Value, double FromS, double ToS, string? Remark = null)
{
    public bool IsKnown => double.IsFinite(Value);

    public static Figure Unknown(string reason) => new(double.NaN, double.NaN, double.NaN, reason);

    /// <summary>For a value that is NaN only where samples are missing.</summary>
    public Figure OrMissing() => IsKnown ? this : Unknown("too many of the samples that it needs are missing.");
}
