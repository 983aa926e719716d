using System.Globalization;

namespace NanoBed.Formats;

internal readonly record struct FrameShape(int Rows, int Cols)
{
    public int Cells => Rows * Cols;

    /// <summary>Reads ROWSxCOLS. Null if that is not what it says, or if the frame would be past the limit.</summary>
    public static FrameShape? Parse(string text) =>
        text.Split('x', 'X', '×') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var rows)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var cols)
        && IsAllowed(rows, cols)
            ? new FrameShape(rows, cols)
            : null;

    public static bool IsAllowed(double rows, double cols) =>
        double.IsInteger(rows) && double.IsInteger(cols) && rows >= 1 && cols >= 1 && rows * cols <= Limits.Cells;

    public override string ToString() => $"{Rows}x{Cols}";
}
