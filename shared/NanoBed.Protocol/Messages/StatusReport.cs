namespace NanoBed.Protocol;

/// <summary>The device's health. Its uptime is the packet's time.</summary>
internal sealed class StatusReport
{
    public const int StageCount = 7;
    private const int FixedBytes = 14;
    private const int LongestUs = 0xFFFF;

    /// <summary>The Wi-Fi signal; 0 when there is none to report.</summary>
    public int SignalDbm { get; set; }

    public uint FreeMemoryBytes { get; set; }

    /// <summary>Ticks since the start that were missed because an earlier one ran too long.</summary>
    public uint MissedTicks { get; set; }

    /// <summary>Packets since the start that left the buffer unsent, to make room.</summary>
    public uint DroppedPackets { get; set; }

    /// <summary>The mean time that each stage took in a tick since the last report, by <see cref="StageId"/>.</summary>
    public int[] MeanUs { get; } = new int[StageCount];

    public int[] WorstUs { get; } = new int[StageCount];

    public static StatusReport? Read(Packet packet)
    {
        if (!packet.Holds(PacketType.Status, FixedBytes) || packet.PayloadLength < FixedBytes + (4 * packet.Get8(13)))
        {
            return null;
        }

        var report = new StatusReport
        {
            SignalDbm = (sbyte)packet.Get8(0),
            FreeMemoryBytes = packet.Get32(1),
            MissedTicks = packet.Get32(5),
            DroppedPackets = packet.Get32(9),
        };
        for (var stage = 0; stage < StageCount && stage < packet.Get8(13); stage++)
        {
            report.MeanUs[stage] = packet.Get16(FixedBytes + (4 * stage));
            report.WorstUs[stage] = packet.Get16(FixedBytes + (4 * stage) + 2);
        }

        return report;
    }

    public void Write(PacketWriter packet, long timeUs)
    {
        packet.Begin(PacketType.Status, timeUs);
        packet.Put8(SignalDbm);
        packet.Put32(FreeMemoryBytes);
        packet.Put32(MissedTicks);
        packet.Put32(DroppedPackets);
        packet.Put8(StageCount);
        for (var stage = 0; stage < StageCount; stage++)
        {
            packet.Put16(MeanUs[stage] < LongestUs ? MeanUs[stage] : LongestUs);
            packet.Put16(WorstUs[stage] < LongestUs ? WorstUs[stage] : LongestUs);
        }
    }
}
