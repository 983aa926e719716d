using System.Globalization;

namespace NanoBed.Formats.Output;

/// <summary>Writes a frame a line, row-major, with an empty cell for NaN. The stream stays the caller's.</summary>
internal sealed class FrameWriter(Stream stream)
{
    private const int MaxCellBytes = 24;
    private byte[] _line = [];

    /// <summary>Whole numbers are exact; others keep single precision, which is finer than any mat.</summary>
    public void Write(ReadOnlySpan<double> cells)
    {
        if (_line.Length < cells.Length * MaxCellBytes)
        {
            _line = new byte[cells.Length * MaxCellBytes];
        }

        var length = 0;
        foreach (var cell in cells)
        {
            length += Format(cell, _line.AsSpan(length));
            _line[length++] = (byte)',';
        }

        _line[length - 1] = (byte)'\n';
        stream.Write(_line, 0, length);
    }

    private static int Format(double cell, Span<byte> text)
    {
        var length = 0;
        if (cell == (int)cell)
        {
            ((int)cell).TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        }
        else if (float.IsFinite((float)cell))
        {
            ((float)cell).TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        }

        return length;
    }
}
