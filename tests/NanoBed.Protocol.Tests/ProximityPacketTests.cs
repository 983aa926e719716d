namespace NanoBed.Protocol.Tests;

public class ProximityPacketTests
{
    [Fact]
    public void ScansKeepTheirTimesAndCounts()
    {
        var block = ProximityBlock.Read(PacketReader.FromFile(TwoScans())!)!;

        Assert.Equal((3, 50, 200, 2), (block.SensorCount, block.RateHz, block.LedMa, block.ScanCount));
        Assert.Equal((5_000_000, 5_030_000), (block.TimeUs(0), block.TimeUs(1)));
        Assert.Equal([2400, ProximityBlock.NoReading, 65535], Enumerable.Range(0, 3).Select(i => block.Count(0, i)));
        Assert.Equal(258, block.Count(1, 2));
    }

    [Fact]
    public void ThePayloadOfVersion1IsFixed() => Assert.Equal(
        "0332C8" + "000060090000FFFF" + "1E00610901000201",
        Convert.ToHexString(TwoScans()[PacketLayout.PayloadOffset..^PacketLayout.TrailerBytes]));

    [Theory]
    [InlineData("0132")]
    [InlineData("0032C80000")]
    [InlineData("0100C800000100")]
    [InlineData("0232C800000100")]
    public void AMalformedPayloadIsRefused(string payload)
    {
        var packet = new PacketWriter(16);
        packet.Begin(PacketType.Proximity, 0);
        packet.PutBytes(Convert.FromHexString(payload), 0, payload.Length / 2);

        Assert.Null(ProximityBlock.Read(PacketReader.FromFile(packet.ToArray())!));
    }

    private static byte[] TwoScans()
    {
        var writer = new ProximityBlockWriter(3, 50, 200, 2);
        writer.Begin(5_000_000);
        writer.Put(5_000_000, [2400, ProximityBlock.NoReading, 65535]);
        writer.Put(5_030_000, [2401, 1, 258]);
        return writer.Packet.ToArray();
    }
}
