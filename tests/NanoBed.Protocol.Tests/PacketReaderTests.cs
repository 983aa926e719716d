using System.Text;
using CsCheck;

namespace NanoBed.Protocol.Tests;

public class PacketReaderTests
{
    private static readonly Gen<byte[][]> Payloads = Gen.Byte.Array[0, 300].Array[1, 12];

    [Fact]
    public void AnyChunkingGivesTheSamePackets() => Gen.Select(Payloads, Gen.Int[1, 700]).Sample(
        (payloads, chunkBytes) =>
        {
            var packets = Read([.. payloads.SelectMany(Encode)], chunkBytes);
            Assert.Equal(payloads, packets.Select(packet => packet.GetBytes(0, packet.PayloadLength)));
            Assert.All(packets, (packet, i) => Assert.Equal(((uint)i, TimeUs(i)), (packet.Sequence, packet.TimeUs)));
        },
        seed: "0N0XIzNsQ0O2");

    [Fact]
    public void EveryTruncationGivesTheWholePacketsBeforeIt()
    {
        byte[] stream = [.. Encode(new byte[5], 0), .. Encode(new byte[5], 1)];
        Assert.All(
            Enumerable.Range(0, stream.Length + 1),
            length => Assert.Equal(2 * length / stream.Length, Read(stream[..length], 7).Count));
    }

    [Fact]
    public void EveryFlippedBitCostsThatPacketAndNoOther()
    {
        var middle = Encode([1, 2, 3, 4, 5, 6], 1);
        for (var bit = 0; bit < 8 * middle.Length; bit++)
        {
            var damaged = middle.ToArray();
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal([0u, 2u], Sequences([.. Encode([9], 0), .. damaged, .. Encode([9], 2)]));
        }
    }

    [Fact]
    public void APacketCutAnywhereCostsNoOther()
    {
        var cut = Encode(new byte[200], 1);
        Assert.All(
            Enumerable.Range(1, cut.Length - 1),
            length => Assert.Equal([0u, 2u], Sequences([.. Encode([9], 0), .. cut[..length], .. Encode([9], 2)])));
    }

    [Fact]
    public void PacketsAreFoundAfterBootTextAndNoise()
    {
        var boot = Encoding.ASCII.GetBytes("ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n");
        var noise = new byte[300_000];
        new Random(1).NextBytes(noise);
        var reader = new PacketReader();

        var packets = Read([.. boot, .. Encode([1], 0), .. noise, .. Encode([2], 1)], 4096, reader);

        Assert.Equal(2, packets.Count);
        Assert.Equal(boot.Length + noise.Length, reader.SkippedBytes);
    }

    [Fact]
    public void APacketLongerThanTheReadersLimitIsPassedOver() => Assert.Equal(
        1u,
        Read([.. Encode(new byte[65], 0), .. Encode(new byte[64], 1)], 20, new PacketReader(64)).Single().Sequence);

    [Fact]
    public void TheCrcIsZlibs() => Assert.Equal(0xCBF43926, ~Crc32.Update(Crc32.Start, "123456789"u8.ToArray(), 0, 9));

    // Sixty days, which is past what 32 bits of milliseconds hold.
    private static long TimeUs(int index) => 5_184_000_000_000 + index;

    private static byte[] Encode(byte[] payload, int index)
    {
        var writer = new PacketWriter(payload.Length);
        writer.Begin(PacketType.Status, TimeUs(index));
        writer.PutBytes(payload, 0, payload.Length);
        writer.AbsorbSome(index);
        return writer.ToArray((uint)index);
    }

    private static IEnumerable<uint> Sequences(byte[] stream) => Read(stream, 16).Select(packet => packet.Sequence);

    private static List<Packet> Read(byte[] stream, int chunkBytes, PacketReader reader = null)
    {
        reader ??= new PacketReader(300);
        var packets = new List<Packet>();
        for (var at = 0; at < stream.Length;)
        {
            at += reader.Feed(stream, at, Math.Min(chunkBytes, stream.Length - at));
            while (reader.Next(ended: at == stream.Length) is { } packet)
            {
                packets.Add(packet.Copy());
            }
        }

        return packets;
    }
}
