using NanoBed.Analysis.Events;

namespace NanoBed.Analysis.Vitals;

/// <summary>What is known at one moment, from the half minute before it. Unknown is null.</summary>
/// <param name="TimeS">Seconds from the first sample.</param>
/// <param name="PresenceFromLoad">Whether a mat's load decided the presence, or only the piezo signals.</param>
internal sealed record VitalsReading(
    double TimeS, Rate? Heart, Rate? Breathing, double? RmssdMs, Presence Presence, bool PresenceFromLoad);
