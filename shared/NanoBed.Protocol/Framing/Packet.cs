namespace NanoBed.Protocol;

/// <summary>A view of one whole packet whose CRC held. A reader reuses it: <see cref="Copy"/> it to keep it.</summary>
internal sealed class Packet(byte[] buffer, int offset)
{
    /// <summary>This and the offset are fields, because a property costs an interpreted call.</summary>
    public readonly byte[] Buffer = buffer;

    public int Offset = offset;

    public int Length => PacketLayout.OverheadBytes + PayloadLength;

    public int PayloadOffset => Offset + PacketLayout.PayloadOffset;

    public int PayloadLength => LittleEndian.Read16(Buffer, Offset + PacketLayout.LengthOffset);

    public int Version => Buffer[Offset + PacketLayout.VersionOffset];

    public PacketType Type => (PacketType)Buffer[Offset + PacketLayout.TypeOffset];

    /// <summary>Microseconds since the device started.</summary>
    public long TimeUs => LittleEndian.Read48(Buffer, Offset + PacketLayout.TimeOffset);

    /// <summary>Counts a device's packets of all types, from 0 at each start.</summary>
    public uint Sequence => LittleEndian.Read32(Buffer, PayloadOffset + PayloadLength);

    /// <summary>Whether this is a packet of that type that this release can read, with at least that payload.</summary>
    public bool Holds(PacketType type, int leastPayloadBytes) =>
        Version == PacketLayout.Version && Type == type && PayloadLength >= leastPayloadBytes;

    public int Get8(int at) => Buffer[PayloadOffset + at];

    public int Get16(int at) => LittleEndian.Read16(Buffer, PayloadOffset + at);

    public uint Get32(int at) => LittleEndian.Read32(Buffer, PayloadOffset + at);

    public long Get64(int at) => Get32(at) | ((long)Get32(at + 4) << 32);

    public byte[] GetBytes(int at, int count)
    {
        var bytes = new byte[count];
        System.Array.Copy(Buffer, PayloadOffset + at, bytes, 0, count);
        return bytes;
    }

    public Packet Copy() => new(GetBytes(-PacketLayout.PayloadOffset, Length), 0);
}
