namespace NanoBed.Protocol.Tests;

public class SoundPacketTests
{
    [Theory]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(256)]
    public void EachGroupGivesOneInstantAndNoneIsFavoured(int points)
    {
        const int Blocks = 2000;
        var (group, counts) = (SoundSchedule.BlockInstants / points, new int[SoundSchedule.BlockInstants]);
        for (var block = 0; block < Blocks; block++)
        {
            var instants = Instants(points, seed: 1, block);
            Assert.Equal(Enumerable.Range(0, points), instants.Select(instant => instant / group));
            Array.ForEach(instants, instant => counts[instant]++);
        }

        Assert.All(counts, count => Assert.InRange(count, 0.75 * Blocks / group, 1.25 * Blocks / group));
    }

    /// <summary>Stored packets mean nothing once the schedule changes.</summary>
    [Fact]
    public void TheScheduleOfVersion1Stays()
    {
        Assert.Equal([0, 6, 11, 15, 18, 23, 26, 30, 35, 37, 41, 46], Instants(64, seed: 1, block: 3)[..12]);
        Assert.NotEqual(Instants(64, seed: 1, block: 3), Instants(64, seed: 1, block: 4));
        Assert.NotEqual(Instants(64, seed: 1, block: 3), Instants(64, seed: 9, block: 3));
    }

    [Fact]
    public void APacketHasItsPointsItsSeedAndItsValues()
    {
        var packet = Write(points: 32, values: 32, timeUs: 375_000);
        var block = SoundBlock.Read(packet);

        Assert.Equal(8, (int)packet.Type);
        Assert.Equal([32, 0, 7, 0, 0, 0, 100, 0], packet.GetBytes(0, 8));
        Assert.Equal((32, 7, 375_000, 3100), (block.Points, block.Seed, block.TimeUs, block.Value(31)));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(48, 48, 0)]
    [InlineData(64, 63, 0)]
    [InlineData(64, 64, 1)]
    public void AMalformedPacketIsPassedOver(int points, int values, long timeUs) =>
        Assert.Null(SoundBlock.Read(Write(points, values, timeUs)));

    private static int[] Instants(int points, int seed, long block)
    {
        var schedule = new SoundSchedule();
        schedule.Begin(points, seed, block * SoundSchedule.BlockUs);
        return [.. Enumerable.Range(0, points).Select(_ => schedule.Next())];
    }

    private static Packet Write(int points, int values, long timeUs)
    {
        var writer = new PacketWriter(1024);
        SoundBlock.Begin(writer, points, seed: 7, timeUs);
        for (var i = 0; i < values; i++)
        {
            writer.Put16(100 * i);
        }

        return new Packet(writer.ToArray(), 0);
    }
}
