namespace NanoBed.Protocol;

/// <summary>Packs consecutive samples of every piezo channel into one packet, a tick at a time.</summary>
internal sealed class PiezoBlockWriter(int channelCount, int rateHz, int maxSamples)
{
    public PacketWriter Packet { get; } =
        new(PiezoBlock.HeaderBytes + (maxSamples * LittleEndian.BytesFor12Bit(channelCount)));

    public void Begin(long firstSampleTimeUs)
    {
        Packet.Begin(PacketType.Piezo, firstSampleTimeUs);
        Packet.Put8(channelCount);
        Packet.Put16(rateHz);
    }

    /// <summary>Adds one 12-bit count for each channel.</summary>
    public void Put(int[] counts)
    {
        var buffer = Packet.Buffer;
        var at = Packet.Position;
        var last = channelCount - 1;
        var channel = 0;
        while (channel < last)
        {
            var pair = counts[channel++] | (counts[channel++] << 12);
            buffer[at] = (byte)pair;
            buffer[at + 1] = (byte)(pair >> 8);
            buffer[at + 2] = (byte)(pair >> 16);
            at += 3;
        }

        Packet.Position = at;
        if (channel == last)
        {
            Packet.Put16(counts[last]);
        }

        Packet.Absorb();
    }
}
