using NanoBed.Protocol;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Tests.Harness;

/// <summary>What a store holds of one bed's packets.</summary>
internal sealed record Accounts(List<(uint BootId, Packet Packet, DateTimeOffset Time)> Packets, List<Gap> Gaps)
{
    public static async Task<Accounts> ReadAsync(Store store, string bedId)
    {
        var (from, to) = (DateTimeOffset.UnixEpoch, DateTimeOffset.UtcNow.AddYears(50));
        var chunks = await store.Packets.ChunksAsync(bedId, from, to).ToListAsync();
        return new Accounts(
            [.. chunks.SelectMany(
                chunk => chunk.Unpack().Select(packet => (chunk.BootId, packet, chunk.TimeOf(packet))))],
            await store.Packets.GapsAsync(bedId, from, to));
    }

    /// <summary>
    /// Asserts that a boot's packets, from 0 on, are each stored or in a gap exactly once; returns how many.
    /// </summary>
    public long CountEachOnce(uint bootId)
    {
        var runs = Packets.Where(stored => stored.BootId == bootId)
            .Select(stored => (First: (long)stored.Packet.Sequence, Count: 1L))
            .Concat(Gaps.Where(gap => gap.BootId == bootId)
                .Select(gap => (First: gap.FirstSequence, Count: gap.PacketCount)));
        var next = 0L;
        foreach (var (first, count) in runs.Order())
        {
            Assert.Equal(next, first);
            next += count;
        }

        return next;
    }
}
