namespace NanoBed.Protocol;

/// <summary>A view of a proximity packet: a few scans of every sensor. The packet's time is the first scan's.</summary>
internal sealed class ProximityBlock
{
    public const int HeaderBytes = 3;

    /// <summary>Stands for the count of a sensor that gave no new measurement in a scan.</summary>
    public const int NoReading = 0;

    /// <summary>The count of a sensor that gets more light than it can measure.</summary>
    public const int FullScale = 0xFFFF;

    private readonly Packet _packet;

    private ProximityBlock(Packet packet)
    {
        _packet = packet;
        SensorCount = packet.Get8(0);
        RateHz = packet.Get8(1);
        LedMa = packet.Get8(2);
        ScanCount = (packet.PayloadLength - HeaderBytes) / ScanBytes(SensorCount);
    }

    public int SensorCount { get; }

    /// <summary>The rate that was asked for. A busy board scans more slowly, as the scans' times show.</summary>
    public int RateHz { get; }

    /// <summary>Counts grow with this, so a tare holds for one current only.</summary>
    public int LedMa { get; }

    public int ScanCount { get; }

    public static int ScanBytes(int sensorCount) => 2 + (2 * sensorCount);

    /// <summary>Null unless the packet is a well-formed proximity packet.</summary>
    public static ProximityBlock? Read(Packet packet)
    {
        var wellFormed = packet.Holds(PacketType.Proximity, HeaderBytes)
            && packet.Get8(0) > 0
            && packet.Get8(1) > 0
            && (packet.PayloadLength - HeaderBytes) % ScanBytes(packet.Get8(0)) == 0;
        return wellFormed ? new ProximityBlock(packet) : null;
    }

    /// <summary>When a scan began, on the device's clock.</summary>
    public long TimeUs(int scan) => _packet.TimeUs + (1000L * _packet.Get16(ScanAt(scan)));

    public int Count(int scan, int sensor) => _packet.Get16(ScanAt(scan) + 2 + (2 * sensor));

    private int ScanAt(int scan) => HeaderBytes + (scan * ScanBytes(SensorCount));
}
