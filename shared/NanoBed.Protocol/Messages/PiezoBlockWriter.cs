namespace NanoBed.Protocol;

/// <summary>Packs consecutive samples of every piezo channel into one packet, a tick at a time.</summary>
internal sealed class PiezoBlockWriter(int channelCount, int rateHz, int maxSamples)
{
    public readonly PacketWriter Packet =
        new(PiezoBlock.HeaderBytes + (maxSamples * LittleEndian.BytesFor12Bit(channelCount)));

    public void Begin(long firstSampleTimeUs)
    {
        Packet.Begin(PacketType.Piezo, firstSampleTimeUs);
        Packet.Put8(channelCount);
        Packet.Put16(rateHz);
    }

    /// <summary>Adds one 12-bit count for each channel.</summary>
    public void Put(int[] counts) => Packet.Put12(counts);
}
