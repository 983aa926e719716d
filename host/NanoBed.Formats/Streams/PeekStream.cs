namespace NanoBed.Formats.Streams;

/// <summary>Shows the start of a stream before it is read, which a pipe cannot do by seeking.</summary>
internal sealed class PeekStream(Stream inner) : ReadOnlyStream(inner)
{
    private const int FirstBytes = 4096;

    private byte[] _head = [];
    private int _length;
    private int _next;
    private bool _ended;

    /// <summary>The first bytes; fewer than asked only if there are no more. Call it before any read.</summary>
    public ArraySegment<byte> Peek(int count)
    {
        while (_length < count && !_ended)
        {
            if (_length == _head.Length)
            {
                Array.Resize(ref _head, Math.Min(count, Math.Max(FirstBytes, 4 * _length)));
            }

            var read = inner.Read(_head.AsSpan(_length));
            _length += read;
            _ended = read == 0;
        }

        return new ArraySegment<byte>(_head, 0, Math.Min(count, _length));
    }

    public override int Read(Span<byte> buffer)
    {
        if (_next == _length)
        {
            return _ended ? 0 : inner.Read(buffer);
        }

        var count = Math.Min(buffer.Length, _length - _next);
        _head.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }
}
