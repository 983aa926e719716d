namespace NanoBed.Formats.Timing;

/// <summary>Rows of values as a file holds them, each with the time that the file gives it.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The line of the last row, for messages.</summary>
    long Line { get; }

    /// <returns>False at the end.</returns>
    bool Next(Span<double> values, out double timeS);
}
