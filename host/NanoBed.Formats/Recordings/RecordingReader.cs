using System.Buffers.Binary;
using NanoBed.Protocol;

namespace NanoBed.Formats.Recordings;

/// <summary>Reads the packets of a recording, past damage and up to the last whole one.</summary>
internal sealed class RecordingReader
{
    private readonly Stream _stream;
    private readonly PacketReader _packets = new();
    private readonly byte[] _chunk = new byte[PacketLayout.MaxPayloadBytes];
    private bool _ended;

    /// <param name="stream">Stands at the header, and stays the caller's to close.</param>
    public RecordingReader(Stream stream)
    {
        _stream = stream;
        Span<byte> header = stackalloc byte[RecordingWriter.HeaderBytes];
        var length = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        if (!header[..length].StartsWith(RecordingWriter.Magic))
        {
            throw new InputException("This is not a NanoBed recording: it does not start with \"NBR\".");
        }

        if (length < header.Length)
        {
            throw new InputException("The recording is cut off inside its header, so it holds no packets.");
        }

        var version = BinaryPrimitives.ReadUInt16LittleEndian(header[4..]);
        if (version != RecordingWriter.Version)
        {
            throw new InputException(
                $"The recording has format version {version}, and this release reads version "
                + $"{RecordingWriter.Version}. Update NanoBed.");
        }

        var startMs = BinaryPrimitives.ReadInt64LittleEndian(header[8..]);
        if (startMs > 0 && startMs <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            StartedAt = DateTimeOffset.FromUnixTimeMilliseconds(startMs);
        }
    }

    /// <summary>When the first packet was made, if the recording knows.</summary>
    public DateTimeOffset? StartedAt { get; }

    /// <summary>Bytes so far that belonged to no whole packet.</summary>
    public long SkippedBytes => _packets.SkippedBytes;

    /// <summary>The next packet, valid until the next call; null at the end.</summary>
    public Packet? Next()
    {
        while (true)
        {
            var packet = _packets.Next(_ended);
            if (packet is not null && packet.Version != PacketLayout.Version)
            {
                throw new InputException(
                    $"The recording holds packets of version {packet.Version}, and this release reads version "
                    + $"{PacketLayout.Version}. Update NanoBed.");
            }

            if (packet is not null || _ended)
            {
                return packet;
            }

            // A drained reader holds less than one packet, so a whole chunk always fits.
            var count = _stream.Read(_chunk);
            _packets.Feed(_chunk, 0, count);
            _ended = count == 0;
        }
    }
}
