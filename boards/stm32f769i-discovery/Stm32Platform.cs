using System;
using System.IO;
using System.Threading;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Boards;

/// <summary>This board's runtime has no storage of its own, so the files are on its microSD card.</summary>
internal sealed class Stm32Platform() : ChipPlatform("D:\\")
{
    // D0 and D1 of the Arduino header.
    private const string SerialPortName = "COM6";
    private const int MountLimitMs = 3_000;
    private const int MountPollMs = 100;

    /// <summary>The runtime mounts the card only when asked, and then in the background.</summary>
    public void MountCard()
    {
        DriveInfo.MountRemovableVolumes();
        for (var ms = 0; ms < MountLimitMs && ReadFile(DeviceFiles.Identity) is null; ms += MountPollMs)
        {
            Thread.Sleep(MountPollMs);
        }
    }

    /// <summary>In steps of a millisecond. The calendar's clock is no finer, and jumps when it is set.</summary>
    public override long NowUs() => Environment.TickCount64 * 1000;

    public override Transport OpenTransport(DeviceIdentity identity) => identity.Hosts.Length > 0
        ? new NetworkTransport(identity.Hosts)
        : new RationedSerialTransport(SerialPortName, this);
}
