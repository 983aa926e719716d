using NanoBed.Protocol;
using NanoBed.VirtualBed.Links;

namespace NanoBed.Service.Tests.Harness;

/// <summary>Notes the packets that a device sends, before any fault of the line.</summary>
internal sealed class PacketTap
{
    public SortedDictionary<(uint BootId, uint Sequence), byte[]> Packets { get; } = [];

    public ByteSink Into(ByteSink far)
    {
        var (reader, bootId) = (new PacketReader(), 0u);
        return bytes =>
        {
            far(bytes);
            reader.Feed(bytes.ToArray(), 0, bytes.Length);
            while (reader.Next() is { } packet)
            {
                if (HostCommands.IsHello(packet))
                {
                    bootId = HostCommands.BootIdOf(packet);
                }
                else
                {
                    Packets[(bootId, packet.Sequence)] = packet.Copy().Buffer;
                }
            }
        };
    }
}
