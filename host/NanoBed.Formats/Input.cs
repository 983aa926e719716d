namespace NanoBed.Formats;

internal enum InputKind
{
    Signal,
    Frames,
}

/// <summary>An open file: either a signal or frames, and how it was understood.</summary>
internal sealed class Input : IDisposable
{
    public Input(string format, ISignalSource signal) => (Format, Signal) = (format, signal);

    public Input(string format, IFrameSource frames) => (Format, Frames) = (format, frames);

    public string Format { get; }

    public ISignalSource? Signal { get; }

    public IFrameSource? Frames { get; }

    public string? TimeColumn { get; init; }

    /// <summary>For a recording opened as whatever it holds: its frames, counted as its signal is read.</summary>
    public Recordings.MatTally? Mat { get; init; }

    public void Dispose()
    {
        Signal?.Dispose();
        Frames?.Dispose();
    }
}
