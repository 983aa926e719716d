namespace NanoBed.Service.Beds;

/// <summary>Notices steps of the host's calendar clock, as when a Raspberry Pi first hears the time.</summary>
internal sealed class HostClock(TimeProvider time)
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(2);

    private long _stamp = time.GetTimestamp();

    /// <summary>As of the last <see cref="Read"/>.</summary>
    public DateTimeOffset Now { get; private set; } = time.GetUtcNow();

    /// <summary>Reads the time, and returns by how much the calendar has stepped since the last reading.</summary>
    public TimeSpan Read()
    {
        var (stamp, now) = (time.GetTimestamp(), time.GetUtcNow());
        var step = now - Now - time.GetElapsedTime(_stamp, stamp);
        (_stamp, Now) = (stamp, now);
        return step.Duration() >= LeastStep ? step : TimeSpan.Zero;
    }
}
