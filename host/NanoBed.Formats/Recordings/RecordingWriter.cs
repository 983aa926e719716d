using System.Buffers.Binary;
using NanoBed.Protocol;

namespace NanoBed.Formats.Recordings;

/// <summary>Writes a recording: a short header, then a device's packets as they were sent.</summary>
internal sealed class RecordingWriter
{
    public const int Version = 1;
    public const int HeaderBytes = 16;

    private readonly Stream _stream;
    private uint _nextSequence;

    /// <param name="stream">Stays the caller's to close.</param>
    /// <param name="startedAt">When the first packet was made, if that is known.</param>
    public RecordingWriter(Stream stream, DateTimeOffset? startedAt = null)
    {
        _stream = stream;
        Span<byte> header = stackalloc byte[HeaderBytes];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteUInt16LittleEndian(header[4..], Version);
        BinaryPrimitives.WriteUInt16LittleEndian(header[6..], HeaderBytes);
        BinaryPrimitives.WriteInt64LittleEndian(header[8..], startedAt?.ToUnixTimeMilliseconds() ?? 0);
        stream.Write(header);
    }

    public static ReadOnlySpan<byte> Magic => "NBR\u001A"u8;

    public void Write(Packet packet) => _stream.Write(packet.Buffer, packet.Offset, packet.Length);

    /// <summary>Finishes a packet that was made on the host, with the next sequence number, and writes it.</summary>
    public void Write(PacketWriter packet) => _stream.Write(packet.Buffer, 0, packet.Finish(_nextSequence++));
}
