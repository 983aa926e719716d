namespace NanoBed.Formats;

/// <summary>What the user says about a file, and where the reader reports back.</summary>
internal sealed record InputOptions
{
    /// <summary>The sample or frame rate, for a file that does not give its own.</summary>
    public double? RateHz { get; init; }

    /// <summary>The channels to read, by name or by position from 1. Empty means every sensor.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public FrameShape? Shape { get; init; }

    /// <summary>Hears of anything that was skipped, repaired or assumed.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Hears the fraction of the file that has been read, when its length is known.</summary>
    public Action<double>? Progress { get; init; }
}
