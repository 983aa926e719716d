namespace NanoBed.Protocol;

/// <summary>A view of a sound packet: the chosen instants of one block. Its time is the block's start.</summary>
internal sealed class SoundBlock
{
    public const int HeaderBytes = 4;
    public const int MaxCount = 0xFFF;

    /// <summary>Added to a count whose read took too long to have been at its instant.</summary>
    public const int Late = 0x4000;

    /// <summary>Stands for an instant that had passed before it could be read.</summary>
    public const int Missed = 0x8000;

    private readonly Packet _packet;

    private SoundBlock(Packet packet) => _packet = packet;

    public int Points => _packet.Get16(0);

    public int Seed => _packet.Get16(2);

    public long TimeUs => _packet.TimeUs;

    /// <summary>Null unless the packet is a well-formed sound packet.</summary>
    public static SoundBlock? Read(Packet packet)
    {
        var wellFormed = packet.Holds(PacketType.Sound, HeaderBytes)
            && SoundSchedule.Allows(packet.Get16(0))
            && packet.PayloadLength == HeaderBytes + (2 * packet.Get16(0))
            && packet.TimeUs / SoundSchedule.BlockUs * SoundSchedule.BlockUs == packet.TimeUs;
        return wellFormed ? new SoundBlock(packet) : null;
    }

    /// <summary>Starts a packet. A 16-bit value for each point must follow.</summary>
    public static void Begin(PacketWriter packet, int points, int seed, long blockUs)
    {
        packet.Begin(PacketType.Sound, blockUs);
        packet.Put16(points);
        packet.Put16(seed);
    }

    /// <summary>The ADC's count. It is above <see cref="MaxCount"/> if the point was late or missed.</summary>
    public int Value(int point) => _packet.Get16(HeaderBytes + (2 * point));
}
