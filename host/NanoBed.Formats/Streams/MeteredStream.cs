namespace NanoBed.Formats.Streams;

/// <summary>Counts what is read, for the limit on size and for progress.</summary>
internal sealed class MeteredStream(Stream inner, InputContext context) : ReadOnlyStream(inner)
{
    private readonly long _total = inner.CanSeek ? inner.Length : 0;

    public long Count { get; private set; }

    public bool HasEnded { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        if (Math.Max(Count, _total) > Limits.Bytes)
        {
            throw context.Error($"it is larger than the limit of {Limits.Bytes >> 30} GiB. Split it.");
        }

        var read = inner.Read(buffer);
        Count += read;
        HasEnded |= read == 0 && !buffer.IsEmpty;
        if (_total > 0)
        {
            context.Options.Progress?.Invoke((double)Count / _total);
        }

        return read;
    }
}
