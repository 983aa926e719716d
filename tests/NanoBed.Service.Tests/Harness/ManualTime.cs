namespace NanoBed.Service.Tests.Harness;

/// <summary>
/// A clock that a test moves. Its calendar can step while its steady count does not, as a real one's can.
/// </summary>
internal sealed class ManualTime(DateTimeOffset start) : TimeProvider
{
    private TimeSpan _elapsed;
    private TimeSpan _stepped;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => start + _elapsed + _stepped;

    public override long GetTimestamp() => _elapsed.Ticks;

    public void Pass(TimeSpan time) => _elapsed += time;

    public void Step(TimeSpan step) => _stepped += step;
}
