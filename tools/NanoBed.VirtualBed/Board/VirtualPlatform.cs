using NanoBed.Firmware;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.VirtualBed.Board;

/// <summary>The chip-specific services, for one boot of a virtual device.</summary>
internal sealed class VirtualPlatform(
    RigOptions options, VirtualClock clock, VirtualFlash flash, uint bootId) : Platform
{
    // Writing a file erases a flash sector.
    private const int FileWriteUs = 40_000;

    private readonly long _bootUs = clock.NowUs;

    public override bool IsSimulated => true;

    public Transport? Transport { get; private set; }

    public override long NowUs()
    {
        clock.Spend(options.Costs.ClockUs);
        return clock.NowUs - _bootUs;
    }

    public override void WaitUntil(long timeUs) => clock.SkipTo(_bootUs + timeUs);

    public override uint NewBootId() => bootId;

    /// <summary>A desk's heap says nothing about a board's, so this is reported as unknown.</summary>
    public override uint FreeMemoryBytes() => 0;

    public override byte[]? ReadFile(string name) => flash.Files.GetValueOrDefault(name);

    public override bool WriteFile(string name, byte[] content)
    {
        clock.Spend(FileWriteUs);
        return flash.Write(name, content);
    }

    public override Transport OpenTransport(DeviceIdentity identity) => Transport = options.Transport?.Invoke()
        ?? (identity.Hosts.Length > 0 ? new SocketTransport(identity.Hosts) : new SerialTransport("COM2", this));
}
