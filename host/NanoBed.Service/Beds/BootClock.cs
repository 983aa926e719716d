namespace NanoBed.Service.Beds;

/// <summary>
/// Anchors one boot's device time to UTC. The device has no calendar and its crystal drifts by seconds a day, so the
/// anchor follows the least delay with which packets arrive, slowly enough that a backlog cannot pull it away.
/// </summary>
internal sealed class BootClock(long anchorUs)
{
    private const long WindowUs = 60_000_000;

    // Five times what a poor crystal drifts in a window.
    private const long MostSlewUs = WindowUs / 2_000;

    // A hello is answered within this, so a larger disagreement means that the stored anchor is wrong.
    private const long TrustedUs = 2_000_000;

    private long _windowEndUs = long.MinValue;
    private long _leastUs = long.MaxValue;

    /// <summary>Unix time less device time.</summary>
    public long AnchorUs { get; private set; } = anchorUs;

    /// <summary>A hello carries the device's present time, whatever backlog waits behind it.</summary>
    public void Greeted(long deviceUs, long unixUs)
    {
        if (Math.Abs(unixUs - deviceUs - AnchorUs) > TrustedUs)
        {
            StepBy(unixUs - deviceUs - AnchorUs);
        }
    }

    public void Arrived(long deviceUs, long unixUs)
    {
        _leastUs = Math.Min(_leastUs, unixUs - deviceUs);
        if (_windowEndUs == long.MinValue)
        {
            _windowEndUs = unixUs + WindowUs;
        }
        else if (unixUs >= _windowEndUs)
        {
            StepBy(Math.Clamp(_leastUs - AnchorUs, -MostSlewUs, MostSlewUs));
        }
    }

    public void StepBy(long stepUs) =>
        (AnchorUs, _leastUs, _windowEndUs) = (AnchorUs + stepUs, long.MaxValue, long.MinValue);
}
