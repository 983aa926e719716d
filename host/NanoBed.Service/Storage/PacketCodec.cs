using System.IO.Compression;
using NanoBed.Protocol;

namespace NanoBed.Service.Storage;

/// <summary>
/// Packs a run of packets for the store, and gives back the very same bytes. Framing and CRCs are left out, piezo
/// samples become differences from the one before, and Brotli codes the rest.
/// </summary>
internal static class PacketCodec
{
    private const byte Version = 1;
    private const int BrotliQuality = 1;
    private const int BrotliWindowBits = 16;

    public static byte[] Pack(IReadOnlyList<Packet> packets)
    {
        using var plain = new MemoryStream();
        using var writer = new BinaryWriter(plain);
        var (previous, timeUs, sequence) = (new int[byte.MaxValue], 0L, 0L);
        foreach (var packet in packets)
        {
            // An odd channel count pads each sample with bits that differences would not keep.
            var block = PiezoBlock.Read(packet) is { ChannelCount: var count } read && count % 2 == 0 ? read : null;
            writer.Write((byte)packet.Type);
            writer.Write(block is not null);
            writer.Write7BitEncodedInt64(ZigZag(packet.TimeUs - timeUs));
            writer.Write7BitEncodedInt64(packet.Sequence - sequence);
            writer.Write7BitEncodedInt(packet.PayloadLength);
            writer.Write(packet.Buffer, packet.PayloadOffset, block is null ? packet.PayloadLength : PiezoBlock.HeaderBytes);
            for (var i = 0; block is not null && i < block.SampleCount * block.ChannelCount; i++)
            {
                var (sample, channel) = Math.DivRem(i, block.ChannelCount);
                var value = block.Count(sample, channel);
                writer.Write7BitEncodedInt64(ZigZag(value - previous[channel]));
                previous[channel] = value;
            }

            (timeUs, sequence) = (packet.TimeUs, packet.Sequence);
        }

        var packed = new byte[1 + BrotliEncoder.GetMaxCompressedLength((int)plain.Length)];
        packed[0] = Version;
        var source = plain.GetBuffer().AsSpan(0, (int)plain.Length);
        return BrotliEncoder.TryCompress(source, packed.AsSpan(1), out var length, BrotliQuality, BrotliWindowBits)
            ? packed[..(1 + length)]
            : throw new InvalidOperationException("Brotli needed more room than it asks for.");
    }

    public static List<Packet> Unpack(byte[] packed)
    {
        if (packed is not [Version, ..])
        {
            throw new StoreException("Stored packets are in a form that this release cannot read. Update NanoBed.");
        }

        using var plain = new MemoryStream();
        using (var brotli = new BrotliStream(new MemoryStream(packed, 1, packed.Length - 1), CompressionMode.Decompress))
        {
            brotli.CopyTo(plain);
        }

        plain.Position = 0;
        using var reader = new BinaryReader(plain);
        var (packets, previous, timeUs, sequence) = (new List<Packet>(), new int[byte.MaxValue], 0L, 0L);
        while (plain.Position < plain.Length)
        {
            var (type, isDifferenced) = ((PacketType)reader.ReadByte(), reader.ReadBoolean());
            timeUs += UnZigZag(reader.Read7BitEncodedInt64());
            sequence += reader.Read7BitEncodedInt64();
            var payloadBytes = reader.Read7BitEncodedInt();
            var packet = new PacketWriter(payloadBytes);
            packet.Begin(type, timeUs);
            packet.Position += reader.Read(packet.Buffer, packet.Position, isDifferenced ? PiezoBlock.HeaderBytes : payloadBytes);
            for (var channel = 0; packet.Position < PacketLayout.PayloadOffset + payloadBytes; channel += 2)
            {
                channel %= packet.Buffer[PacketLayout.PayloadOffset];
                var first = previous[channel] += (int)UnZigZag(reader.Read7BitEncodedInt64());
                var second = previous[channel + 1] += (int)UnZigZag(reader.Read7BitEncodedInt64());
                packet.Put8(first);
                packet.Put16((first >> 8) | (second << 4));
            }

            packet.Finish((uint)sequence);
            packets.Add(new Packet(packet.Buffer, 0));
        }

        return packets;
    }

    private static long ZigZag(long value) => (value << 1) ^ (value >> 63);

    private static long UnZigZag(long value) => (value >>> 1) ^ -(value & 1);
}
