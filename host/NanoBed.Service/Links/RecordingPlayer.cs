using System.Diagnostics;
using System.Security.Cryptography;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;
using NanoBed.Service.Beds;

namespace NanoBed.Service.Links;

/// <summary>Plays a recording into a bed of its own, at the pace at which it was made.</summary>
internal static class RecordingPlayer
{
    private const string BedId = "recording";

    // Time that steps further than this is a restart, or a gap that is not worth waiting out.
    private const long BreakUs = 15_000_000;

    public static async Task PlayAsync(
        RecordingReader recording, string name, LinkServices services, CancellationToken stop)
    {
        await services.Registry.AdmitAsync(BedId, name);
        await services.Registry.UpdateAsync(BedId, bed => bed with { Name = name });
        BedChannel? channel = null;
        var (clock, startUs, lastUs, lastSequence) = (new Stopwatch(), 0L, 0L, 0u);
        try
        {
            while (recording.Next() is { } packet)
            {
                if (channel is null || packet.Sequence < lastSequence || Math.Abs(packet.TimeUs - lastUs) > BreakUs)
                {
                    // A fresh boot id, or a second playing would be taken for repeats of the first.
                    var bootId = BitConverter.ToUInt32(RandomNumberGenerator.GetBytes(4));
                    await (channel?.CloseAsync() ?? Task.CompletedTask);
                    channel = new BedChannel(
                        BedId, new(Guid.NewGuid(), LinkKind.Recording, bootId, packet.TimeUs), null, services);
                    await channel.OpenAsync();
                    startUs = packet.TimeUs;
                    clock.Restart();
                }

                (lastUs, lastSequence) = (packet.TimeUs, packet.Sequence);
                var wait = TimeSpan.FromMicroseconds(packet.TimeUs - startUs) - clock.Elapsed;
                await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, stop);
                if (packet.Type < PacketType.Challenge && await channel.IngestAsync(packet.Copy().Buffer) is null)
                {
                    return;
                }
            }
        }
        finally
        {
            await (channel?.CloseAsync() ?? Task.CompletedTask);
        }
    }
}
