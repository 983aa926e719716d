namespace NanoBed.Formats;

/// <summary>Pressure frames, read once from start to end.</summary>
internal interface IFrameSource : IDisposable
{
    int Rows { get; }

    int Cols { get; }

    double RateHz { get; }

    /// <summary>Fills the span with the next frame, row-major. A cell that was not sampled is NaN.</summary>
    /// <returns>False at the end.</returns>
    bool Read(Span<double> cells, out double timeS);
}
