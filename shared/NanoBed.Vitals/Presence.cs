namespace NanoBed.Vitals;

/// <summary>Whether someone is in the bed. The values travel in packets, so they never change.</summary>
internal enum Presence
{
    Unknown = 0,
    Empty = 1,
    Occupied = 2,
}
