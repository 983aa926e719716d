using NanoBed.Formats.Streams;

namespace NanoBed.Bench.Formats;

/// <summary>A file of any length that is made piece by piece as it is read, and so needs no disk.</summary>
internal sealed class GeneratedStream(IEnumerator<ReadOnlyMemory<byte>> pieces) : ReadOnlyStream(pieces)
{
    private ReadOnlyMemory<byte> _piece;

    public override int Read(Span<byte> buffer)
    {
        while (_piece.IsEmpty && pieces.MoveNext())
        {
            _piece = pieces.Current;
        }

        var count = Math.Min(buffer.Length, _piece.Length);
        _piece.Span[..count].CopyTo(buffer);
        _piece = _piece[count..];
        return count;
    }
}
