namespace NanoBed.Protocol;

/// <summary>
/// Finds packets in a byte stream that arrives in chunks of any size and may hold boot text, noise or cut packets.
/// It does no I/O: alternate <see cref="Feed"/> with calls of <see cref="Next"/> until that returns null.
/// </summary>
internal sealed class PacketReader
{
    private readonly int _maxPayloadBytes;
    private readonly byte[] _buffer;
    private readonly Packet _packet;
    private int _start;
    private int _end;

    public PacketReader(int maxPayloadBytes = PacketLayout.MaxPayloadBytes)
    {
        _maxPayloadBytes = maxPayloadBytes;

        // Twice the longest packet, so that moving the unread bytes to the front stays rare.
        _buffer = new byte[2 * (PacketLayout.OverheadBytes + maxPayloadBytes)];
        _packet = new Packet(_buffer, 0);
    }

    /// <summary>Bytes that belonged to no whole packet.</summary>
    public long SkippedBytes { get; private set; }

    public long CrcFailures { get; private set; }

    /// <summary>Takes as many bytes as fit, and returns how many. The last packet's view ends here.</summary>
    public int Feed(byte[] data, int offset, int count)
    {
        if (_start > 0 && count > _buffer.Length - _end)
        {
            System.Array.Copy(_buffer, _start, _buffer, 0, _end - _start);
            _end -= _start;
            _start = 0;
        }

        var room = _buffer.Length - _end;
        var taken = count < room ? count : room;
        System.Array.Copy(data, offset, _buffer, _end, taken);
        _end += taken;
        return taken;
    }

    /// <summary>The next packet, or null when more bytes are needed.</summary>
    /// <param name="ended">No more bytes will come, so whole packets behind a cut one are not held back.</param>
    public Packet? Next(bool ended = false)
    {
        for (; _start < _end; _start++, SkippedBytes++)
        {
            var length = ClaimedLength();
            if (length == 0)
            {
                continue;
            }

            if (length > _end - _start)
            {
                if (ended)
                {
                    continue;
                }

                return null;
            }

            var crcOffset = _start + length - 4;
            var crc = Crc32.Of(_buffer, _start + PacketLayout.VersionOffset, crcOffset);
            if (crc == LittleEndian.Read32(_buffer, crcOffset))
            {
                _packet.Offset = _start;
                _start += length;
                return _packet;
            }

            // Only one byte is dropped: the next packet may begin inside what this one claimed.
            CrcFailures++;
        }

        return null;
    }

    /// <summary>The least length of a packet that starts at the first unread byte; 0 if none can.</summary>
    private int ClaimedLength()
    {
        if (_buffer[_start] != PacketLayout.Sync0)
        {
            return 0;
        }

        if (_end - _start <= PacketLayout.LengthCheckOffset)
        {
            return PacketLayout.OverheadBytes;
        }

        var payloadBytes = LittleEndian.Read16(_buffer, _start + PacketLayout.LengthOffset);
        var plausible = _buffer[_start + 1] == PacketLayout.Sync1
            && _buffer[_start + PacketLayout.LengthCheckOffset] == PacketLayout.LengthCheck(payloadBytes)
            && payloadBytes <= _maxPayloadBytes;
        return plausible ? PacketLayout.OverheadBytes + payloadBytes : 0;
    }
}
