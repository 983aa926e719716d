namespace NanoBed.Protocol;

/// <summary>Who is sending. It opens the stream and is repeated, so that a host can join at any time.</summary>
internal sealed class DeviceInfo
{
    public const int PayloadBytes = 17;

    /// <summary>0 for a device that was given no identity.</summary>
    public long DeviceId { get; set; }

    /// <summary>Drawn at each start. Sequence numbers and times have meaning only within one boot.</summary>
    public uint BootId { get; set; }

    public int FirmwareVersion { get; set; }

    public bool IsSimulated { get; set; }

    /// <summary>The gain after the mat's divider; 0 when there is no divider, and values are linear in load.</summary>
    public int MatGain { get; set; }

    public static DeviceInfo? Read(Packet packet) => !packet.Holds(PacketType.Device, PayloadBytes) ? null : new()
    {
        DeviceId = packet.Get64(0),
        BootId = packet.Get32(8),
        FirmwareVersion = packet.Get16(12),
        IsSimulated = (packet.Get8(14) & 1) != 0,
        MatGain = packet.Get16(15),
    };

    public void Write(PacketWriter packet, long timeUs)
    {
        packet.Begin(PacketType.Device, timeUs);
        packet.Put64(DeviceId);
        packet.Put32(BootId);
        packet.Put16(FirmwareVersion);
        packet.Put8(IsSimulated ? 1 : 0);
        packet.Put16(MatGain);
    }
}
