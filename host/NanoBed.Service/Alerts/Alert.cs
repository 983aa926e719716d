namespace NanoBed.Service.Alerts;

internal enum AlertKind
{
    OutOfBed,
    NoTurn,
    HeartRate,
    BreathingRate,
    BreathingPause,
    DeviceSilent,
}

/// <summary>An alert stands until its cause has gone and someone has acknowledged it.</summary>
/// <param name="Message">What was measured against which limit. Never a diagnosis.</param>
internal sealed record Alert(
    AlertKind Kind,
    DateTimeOffset RaisedAt,
    string Message,
    DateTimeOffset? ClearedAt = null,
    DateTimeOffset? AcknowledgedAt = null)
{
    /// <summary>Unique for a bed.</summary>
    public string Id => $"{Kind}-{RaisedAt.ToUnixTimeMilliseconds()}";
}
