using CsCheck;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Tests;

public class PacketRingTests
{
    [Fact]
    public void TheRingBehavesAsAQueueWithACursor() =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 120]).Array[300].Sample(Check, seed: "0N0XIzNsQ0O2", iter: 200);

    private static void Check((int Action, int PayloadBytes)[] steps)
    {
        var ring = new PacketRing(400);
        var writer = new PacketWriter(120);
        var queue = new List<uint>();
        var sent = 0;
        foreach (var (sequence, (action, payloadBytes)) in steps.Index())
        {
            writer.Begin(PacketType.Status, 0);
            writer.Position += payloadBytes;
            if (action < 4 && ring.TryAdd(writer.Buffer, 0, writer.Finish((uint)sequence)))
            {
                queue.Add((uint)sequence);
            }
            else if (action < 6 && queue.Count > 0)
            {
                Assert.Equal(queue[0], ring.Oldest.Sequence);
                ring.RemoveOldest();
                queue.RemoveAt(0);
                sent = Math.Max(0, sent - 1);
            }
            else if (action < 9 && sent < queue.Count)
            {
                Assert.Equal(queue[sent++], ring.NextUnsent.Sequence);
                ring.MarkSent();
            }
            else if (action == 9)
            {
                ring.Rewind();
                sent = 0;
            }

            Assert.Equal((queue.Count, queue.Count - sent), (ring.Count, ring.UnsentCount));
        }
    }
}
