namespace NanoBed.Firmware.Links;

/// <summary>The link over a UART whose every write waits until it has been sent, as on an STM32.</summary>
internal sealed class RationedSerialTransport(string portName, Platform platform) : SerialTransport(portName, platform)
{
    /// <summary>These take 4.9 ms, and carry 5.6 kB/s.</summary>
    public const int BytesPerTick = 56;

    private readonly Platform _clock = platform;
    private long _tick;
    private int _left;

    public override int Write(byte[] data, int offset, int count)
    {
        var tick = _clock.NowUs() / Tick.PeriodUs;
        if (tick != _tick)
        {
            _tick = tick;
            _left = BytesPerTick;
        }

        var taken = base.Write(data, offset, count < _left ? count : _left);
        _left -= taken;
        return taken;
    }
}
