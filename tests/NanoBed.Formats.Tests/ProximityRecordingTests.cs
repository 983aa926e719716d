using NanoBed.Formats.Recordings;
using NanoBed.Protocol;

namespace NanoBed.Formats.Tests;

public class ProximityRecordingTests
{
    private const double None = double.NaN;

    [Fact]
    public void ALateScanIsInterpolatedAndAMissingReadingIsNot()
    {
        var reading = Reading.Of(File(Block(0, (0, 100, 7), (100, 110, 0), (300, 130, 9)), Block(1, (400, 140, 8))));

        Assert.Equal(10, reading.RateHz);
        Assert.Equal(["prox0", "prox1"], reading.Names);
        Assert.Equal([[100, 110, 120, 130, 140], [7, None, None, 9, 8]], reading.Values);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void ALostPacketIsAGap()
    {
        var reading = Reading.Of(File(Block(0, (0, 100, 7), (100, 110, 7)), Block(2, (400, 140, 7))));

        Assert.Equal([100, 110, None, None, 140], reading.Values[0]);
        reading.AssertWarns("packets are missing");
    }

    [Theory]
    [InlineData("", "ch0")]
    [InlineData("prox", "prox0 prox1")]
    [InlineData("prox1", "prox1")]
    public void BesidePiezosTheMatIsReadWhenAColumnNamesIt(string column, string names)
    {
        var piezo = new PiezoBlockWriter(1, 100, 1);
        piezo.Begin(0);
        piezo.Put([2048]);
        var options = new InputOptions { Columns = column is "" ? [] : [column] };

        Assert.Equal(names.Split(' '), Reading.Of(File(Block(0, (0, 1, 2)), piezo.Packet.ToArray(1)), options).Names);
    }

    [Fact]
    public void AChangeOfRateIsRefusedWithItsTime()
    {
        var faster = new ProximityBlockWriter(2, 50, 100, 1);
        faster.Begin(2_000_000);
        faster.Put(2_000_000, [1, 2]);

        Assert.Contains("at 2 s it changes", Reading.Refusal(File(Block(0, (0, 1, 2)), faster.Packet.ToArray(1))));
    }

    private static byte[] Block(uint sequence, params (int TimeMs, int First, int Second)[] scans)
    {
        var writer = new ProximityBlockWriter(2, 10, 100, scans.Length);
        writer.Begin(1000L * scans[0].TimeMs);
        Array.ForEach(scans, scan => writer.Put(1000L * scan.TimeMs, [scan.First, scan.Second]));
        return writer.Packet.ToArray(sequence);
    }

    private static byte[] File(params byte[][] packets)
    {
        using var stream = new MemoryStream();
        var recording = new RecordingWriter(stream);
        Array.ForEach(packets, packet => recording.Write(PacketReader.FromFile(packet)));
        return stream.ToArray();
    }
}
