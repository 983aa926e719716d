namespace NanoBed.Protocol.Tests.Mat;

public class ListedSitesTests
{
    private const string Specified = "04080400020020a10700" + "03000301" + "15001501";

    [Fact]
    public void TheSpecifiedPayloadIsWrittenAndRead()
    {
        var packet = Write(CellEncoding.Counts12, cell => 0x100 + cell);
        var decoder = new MatFrameDecoder();

        Assert.Equal(Specified, Convert.ToHexStringLower(packet.GetBytes(0, packet.PayloadLength)));
        Assert.True(decoder.Decode(packet) && decoder.IsListed);
        Assert.Equal((4, 8, 500_000), (decoder.Rows, decoder.Cols, decoder.PeriodUs));
        Assert.Equal([3, 21, 0x103, 0x115], [.. decoder.Cells, .. decoder.Values]);
    }

    [Fact]
    public void SinglesKeepEveryBit()
    {
        var decoder = new MatFrameDecoder();
        Assert.True(decoder.Decode(Write(CellEncoding.Single, cell => BitConverter.SingleToInt32Bits(-0.1f * cell))));
        Assert.Equal([-0.1f * 3, -0.1f * 21], decoder.Values.Select(BitConverter.Int32BitsToSingle));
    }

    [Theory]
    [InlineData("04080400020020a10700" + "15001501" + "03000301")]
    [InlineData("04080400020020a10700" + "03000301" + "03000301")]
    [InlineData("04080400020020a10700" + "03000301" + "20001501")]
    [InlineData("04080400020020a10700" + "03000301")]
    [InlineData("04080400000020a10700")]
    [InlineData(Specified + "00")]
    public void SitesOutOfOrderOffTheMatOrMiscountedAreRefused(string payload)
    {
        var (bytes, packet) = (Convert.FromHexString(payload), new PacketWriter(32));
        packet.Begin(PacketType.Mat, 0);
        packet.PutBytes(bytes, 0, bytes.Length);
        Assert.False(new MatFrameDecoder().Decode(new Packet(packet.ToArray(), 0)));
    }

    private static Packet Write(CellEncoding encoding, Func<int, int> valueOf)
    {
        var writer = new SiteFrameWriter(4, 8, [3, 21], 500_000, encoding);
        writer.Begin(0);
        for (int cell; (cell = writer.NextCell()) >= 0;)
        {
            writer.Put(valueOf(cell));
        }

        return new Packet(writer.Packet.ToArray(), 0);
    }
}
