using CsCheck;
using NanoBed.Protocol;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Tests.Storage;

public class PacketCodecTests
{
    // Small bytes, so that many of the payloads happen to be well-formed piezo blocks.
    private static readonly Gen<Packet> AnyPacket = Gen.Select(
        Gen.Int[1, 3],
        Gen.Long[0,
            (1L << 48) - 1], Gen.UInt, Gen.Byte[0, 4], Gen.Byte.Array[0, 30], (type, timeUs, sequence, first, rest) =>
        {
            var writer = new PacketWriter(1 + rest.Length);
            writer.Begin((PacketType)type, timeUs);
            writer.PutBytes([first, .. rest], 0, 1 + rest.Length);
            return new Packet(writer.ToArray(sequence), 0);
        });

    [Fact]
    public void AnyPacketsComeBackByteForByte() => AnyPacket.List[1, 20].Sample(
        packets => Assert.Equal(
            packets.Select(packet => packet.Buffer),
            PacketCodec.Unpack(PacketCodec.Pack(packets)).Select(packet => packet.Buffer)),
        seed: "0N0XIzNsQ0O2",
        iter: 1000);
}
