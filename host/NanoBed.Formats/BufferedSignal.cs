namespace NanoBed.Formats;

/// <summary>Hands out, in any portions, a signal that a format yields in blocks and gaps.</summary>
internal abstract class BufferedSignal(
    InputContext context, double rateHz, IReadOnlyList<string> names, IDisposable owned) : ISignalSource
{
    private readonly int _channels = names.Count <= Limits.Channels
        ? names.Count
        : throw context.Error($"its {names.Count} channels are past the limit of {Limits.Channels}. Pick some with "
            + "--column or, if they are the cells of a mat, give --shape ROWSxCOLS to a verb that reads frames.");

    private double[] _block = [];
    private int _blockLength;
    private int _blockNext;
    private long _gapValues;
    private long _missingSamples;
    private bool _ended;

    public double RateHz => rateHz;

    public IReadOnlyList<string> ChannelNames => names;

    protected InputContext Context => context;

    /// <summary>The samples yielded so far, gaps among them.</summary>
    protected long Position { get; private set; }

    public int Read(Span<double> interleaved)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(interleaved.Length, _channels);
        var free = interleaved[..(interleaved.Length - interleaved.Length % _channels)];
        var wanted = free.Length;
        while (!free.IsEmpty && !_ended)
        {
            var count = (int)Math.Min(free.Length, _gapValues > 0 ? _gapValues : _blockLength - _blockNext);
            if (_gapValues > 0)
            {
                free[..count].Fill(double.NaN);
                _gapValues -= count;
            }
            else if (count > 0)
            {
                _block.AsSpan(_blockNext, count).CopyTo(free);
                _blockNext += count;
            }
            else
            {
                (_blockNext, _blockLength) = (0, 0);
                _ended = !Advance();
            }

            free = free[count..];
        }

        return _ended && Position == 0
            ? throw context.Error("it holds no samples.")
            : (wanted - free.Length) / _channels;
    }

    public void Dispose() => owned.Dispose();

    /// <summary>Yields at most one gap and then any samples. False, with nothing yielded, at the end.</summary>
    protected abstract bool Advance();

    /// <summary>Room for the next samples, channels interleaved.</summary>
    protected Span<double> Yield(int samples)
    {
        var length = samples * _channels;
        if (_blockLength + length > _block.Length)
        {
            Array.Resize(ref _block, Math.Max(2 * _block.Length, _blockLength + length));
        }

        Position += samples;
        _blockLength += length;
        return _block.AsSpan(_blockLength - length, length);
    }

    /// <param name="where">The place at which the signal resumes, such as "line 7".</param>
    protected void YieldGap(double samples, string where)
    {
        if (!((_missingSamples + samples) * _channels <= Limits.MissingValues))
        {
            throw context.Error($"{where}: the time leaps by {samples / rateHz:G6} s, which takes the gaps past "
                + "their limit. Correct the time there, or split the file.");
        }

        context.Warn($"{where}: a gap of {samples / rateHz:G6} s, from {Position / rateHz:0.###} s.");
        _missingSamples += (long)samples;
        Position += (long)samples;
        _gapValues = (long)samples * _channels;
    }
}
