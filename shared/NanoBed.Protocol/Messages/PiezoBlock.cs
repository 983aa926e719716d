namespace NanoBed.Protocol;

/// <summary>A view of a piezo packet. The packet's time is that of the first sample.</summary>
internal sealed class PiezoBlock
{
    public const int HeaderBytes = 3;

    private readonly byte[] _buffer;
    private readonly int _samplesOffset;
    private readonly int _sampleBytes;

    private PiezoBlock(Packet packet)
    {
        ChannelCount = packet.Get8(0);
        RateHz = packet.Get16(1);
        _buffer = packet.Buffer;
        _samplesOffset = packet.PayloadOffset + HeaderBytes;
        _sampleBytes = LittleEndian.BytesFor12Bit(ChannelCount);
        SampleCount = (packet.PayloadLength - HeaderBytes) / _sampleBytes;
    }

    public int ChannelCount { get; }

    public int RateHz { get; }

    public int SampleCount { get; }

    /// <summary>Null unless the packet is a well-formed piezo packet.</summary>
    public static PiezoBlock? Read(Packet packet)
    {
        var wellFormed = packet.Holds(PacketType.Piezo, HeaderBytes)
            && packet.Get8(0) > 0
            && packet.Get16(1) > 0
            && (packet.PayloadLength - HeaderBytes) % LittleEndian.BytesFor12Bit(packet.Get8(0)) == 0;
        return wellFormed ? new PiezoBlock(packet) : null;
    }

    public int Count(int sample, int channel) =>
        LittleEndian.Read12(_buffer, _samplesOffset + (sample * _sampleBytes), channel);
}
