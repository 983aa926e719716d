namespace NanoBed.Formats;

/// <summary>The largest input that is read. docs/files.md states the same figures.</summary>
internal static class Limits
{
    /// <summary>Of a file, and of what it decompresses to. A week of 64x32 frames at 10 Hz is about 50 GB.</summary>
    public const long Bytes = 256L << 30;

    /// <summary>Real recordings shrink up to about 300 times; only a file of one repeated byte nears 1,000.</summary>
    public const int CompressionRatio = 1000;

    public const int LineCharacters = 2 << 20;
    public const int Channels = 1024;
    public const int Cells = 1 << 16;
    public const double MinRateHz = 0.0001;
    public const double MaxRateHz = 1_000_000;

    /// <summary>A longer silence is taken for a wrong clock.</summary>
    public const double GapS = 31 * 24 * 3600;
}
