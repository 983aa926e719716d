namespace NanoBed.Formats;

/// <summary>Evenly sampled channels, read once from start to end.</summary>
internal interface ISignalSource : IDisposable
{
    double RateHz { get; }

    IReadOnlyList<string> ChannelNames { get; }

    /// <summary>Fills the span with whole samples, channels interleaved. A gap is NaN.</summary>
    /// <returns>The samples read for each channel; 0 at the end.</returns>
    int Read(Span<double> interleaved);
}
