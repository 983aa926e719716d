namespace NanoBed.Protocol;

/// <summary>Builds one packet after another in its own buffer, with no allocation.</summary>
internal sealed class PacketWriter(int maxPayloadBytes)
{
    private uint _crc;
    private int _crcEnd;

    public byte[] Buffer { get; } = new byte[PacketLayout.OverheadBytes + maxPayloadBytes];

    /// <summary>Where the next byte goes. A hot loop may write to the buffer itself and then move this on.</summary>
    public int Position { get; set; }

    public void Begin(PacketType type, long timeUs)
    {
        var buffer = Buffer;
        buffer[0] = PacketLayout.Sync0;
        buffer[1] = PacketLayout.Sync1;
        buffer[PacketLayout.VersionOffset] = PacketLayout.Version;
        buffer[PacketLayout.TypeOffset] = (byte)type;
        Position = PacketLayout.TimeOffset;
        Put32((uint)timeUs);
        Put16((int)(timeUs >> 32));
        _crc = Crc32.Start;
        _crcEnd = PacketLayout.VersionOffset;
    }

    public void Put8(int value) => Buffer[Position++] = (byte)value;

    public void Put16(int value)
    {
        var buffer = Buffer;
        var at = Position;
        buffer[at] = (byte)value;
        buffer[at + 1] = (byte)(value >> 8);
        Position = at + 2;
    }

    public void Put32(uint value)
    {
        Put16((int)(value & 0xFFFF));
        Put16((int)(value >> 16));
    }

    public void Put64(long value)
    {
        Put32((uint)value);
        Put32((uint)(value >> 32));
    }

    public void PutBytes(byte[] data, int offset, int count)
    {
        System.Array.Copy(data, offset, Buffer, Position, count);
        Position += count;
    }

    /// <summary>Adds the bytes so far to the CRC, so that no single tick pays for the whole packet.</summary>
    public void Absorb()
    {
        _crc = Crc32.Update(_crc, Buffer, _crcEnd, Position);
        _crcEnd = Position;
    }

    /// <summary>Like <see cref="Absorb"/>, but at most so many bytes. True once none are left.</summary>
    public bool AbsorbSome(int maxBytes)
    {
        var end = Position - _crcEnd > maxBytes ? _crcEnd + maxBytes : Position;
        _crc = Crc32.Update(_crc, Buffer, _crcEnd, end);
        _crcEnd = end;
        return end == Position;
    }

    /// <summary>Completes the packet, which starts at the buffer's first byte, and returns its length.</summary>
    public int Finish(uint sequence)
    {
        var buffer = Buffer;
        var payloadBytes = Position - PacketLayout.PayloadOffset;
        buffer[PacketLayout.LengthOffset] = (byte)payloadBytes;
        buffer[PacketLayout.LengthOffset + 1] = (byte)(payloadBytes >> 8);
        buffer[PacketLayout.LengthCheckOffset] = PacketLayout.LengthCheck(payloadBytes);
        Put32(sequence);
        Absorb();
        Put32(~_crc);
        return Position;
    }

    /// <summary>Completes the packet and returns a copy of its bytes, for code that may allocate.</summary>
    public byte[] ToArray(uint sequence = 0)
    {
        var bytes = new byte[Finish(sequence)];
        System.Array.Copy(Buffer, 0, bytes, 0, bytes.Length);
        return bytes;
    }
}
