using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>Checks of callers' arguments.</summary>
internal static class Require
{
    public static void Length(
        ReadOnlySpan<double> values, int length, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.Length != length)
        {
            throw new ArgumentException($"Expected {length} values, but there are {values.Length}.", name);
        }
    }

    /// <returns>The largest magnitude among the values.</returns>
    public static double Finite(
        ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        var largest = Kernel.MaxMagnitude(values);
        return double.IsFinite(largest) ? largest : throw new ArgumentException("A value is NaN or infinite.", name);
    }

    public static int Positive(int value, [CallerMemberName] string name = "")
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, name);
        return value;
    }

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must be finite and above zero.");

    public static double Fraction(double value, [CallerMemberName] string name = "") =>
        value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(name, value, "Must be from 0 to 1.");
}
