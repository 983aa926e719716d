namespace NanoBed.Analysis.Events;

internal enum Presence
{
    /// <summary>Too little signal so far, or none.</summary>
    Unknown,

    Empty,

    Occupied,
}
