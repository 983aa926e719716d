using System;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Boards;

/// <summary>This board's runtime has no storage of its own, so the files are on its microSD card.</summary>
internal sealed class Stm32Platform() : ChipPlatform("D:\\")
{
    // D0 and D1 of the Arduino header.
    private const string SerialPortName = "COM6";

    /// <summary>In steps of a millisecond. The calendar's clock is no finer, and jumps when it is set.</summary>
    public override long NowUs() => Environment.TickCount64 * 1000;

    public override Transport OpenTransport(DeviceIdentity identity) => identity.Hosts.Length > 0
        ? new NetworkTransport(identity.Hosts)
        : new RationedSerialTransport(SerialPortName, this);
}
