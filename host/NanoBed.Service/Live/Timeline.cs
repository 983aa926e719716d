using NanoBed.Analysis.Events;
using NanoBed.Analysis.Posture;

namespace NanoBed.Service.Live;

/// <summary>Which regions of the mat bear load: a '1' or '0' for each, row-major. Empty without a mat.</summary>
internal sealed record LoadedRegions(int Cols, string Loaded)
{
    public static LoadedRegions None { get; } = new(0, "");
}

/// <summary>Half a minute of a night. Unknown is null.</summary>
internal sealed record Epoch(
    DateTimeOffset Start,
    Presence Presence,
    double? HeartBpm,
    double? BreathingBpm,
    double? RmssdMs,
    BodyPosture Posture,
    LoadedRegions Regions)
{
    public const int LengthS = 30;
}

internal enum TimelineEventKind
{
    Movement,
    Turn,

    /// <summary>A pause in breathing movement of 10 s or more.</summary>
    Pause,

    /// <summary>A stretch in which a microphone heard wheeze-like sounds, at most a breath or two apart.</summary>
    Wheeze,
}

internal sealed record TimelineEvent(TimelineEventKind Kind, DateTimeOffset Start, DateTimeOffset End);
