namespace NanoBed.Analysis.Events;

internal enum BedEventKind
{
    /// <summary>Nobody is in the bed.</summary>
    Empty,

    Movement,

    /// <summary>A movement after which the body lies differently. It is reported as a movement too.</summary>
    Turn,

    /// <summary>No breathing movement for 10 s or more.</summary>
    Pause,
}

/// <summary>Something that happened, in seconds from the first sample. One that is under way ends now.</summary>
internal readonly record struct BedEvent(BedEventKind Kind, double StartS, double EndS)
{
    public double LengthS => EndS - StartS;
}
