namespace NanoBed.Protocol;

/// <summary>
/// Packs a frame of listed sites: after <see cref="Begin"/>, alternate <see cref="NextCell"/> and <see cref="Put"/>
/// until no cell is left, then finish <see cref="Packet"/>. Each value carries its cell.
/// </summary>
/// <param name="sites">Row-major and ascending.</param>
internal sealed class SiteFrameWriter(int rows, int cols, int[] sites, int periodUs, CellEncoding encoding)
{
    private int _next;

    public PacketWriter Packet { get; } =
        new(MatLayout.AutoHeaderBytes + (sites.Length * MatLayout.SiteBytes(encoding)));

    public void Begin(long timeUs)
    {
        var packet = Packet;
        _next = 0;
        packet.Begin(PacketType.Mat, timeUs);
        packet.Put8(rows);
        packet.Put8(cols);
        packet.Put8((int)SamplingPattern.Listed);
        packet.Put8((int)encoding);
        packet.Put16(sites.Length);
        packet.Put32((uint)periodUs);
    }

    /// <summary>The cell to read next, or -1 when the frame is complete.</summary>
    public int NextCell() => _next < sites.Length ? sites[_next] : -1;

    /// <param name="value">A count of 12 bits, or the bits of a single.</param>
    public void Put(int value)
    {
        var packet = Packet;
        packet.Put16(sites[_next++]);
        if (encoding == CellEncoding.Single)
        {
            packet.Put32((uint)value);
        }
        else
        {
            packet.Put16(value);
        }
    }
}
