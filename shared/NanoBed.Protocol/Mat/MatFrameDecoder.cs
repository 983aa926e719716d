namespace NanoBed.Protocol;

/// <summary>Recovers the cells and values of one device's mat packets, given in order.</summary>
internal sealed class MatFrameDecoder
{
    private readonly RandomCells _cells = new();

    public int Rows { get; private set; }

    public int Cols { get; private set; }

    /// <summary>The time between frames that the device aims at.</summary>
    public long PeriodUs { get; private set; }

    public CellEncoding Encoding { get; private set; }

    /// <summary>How many entries of <see cref="Cells"/> and <see cref="Values"/> the last frame filled.</summary>
    public int Count { get; private set; }

    public int[] Cells { get; private set; } = new int[0];

    public int[] Values { get; private set; } = new int[0];

    /// <summary>False, with nothing changed, unless the packet is a well-formed mat packet.</summary>
    public bool Decode(Packet packet)
    {
        if (!IsWellFormed(packet))
        {
            return false;
        }

        Rows = packet.Get8(0);
        Cols = packet.Get8(1);
        Encoding = (CellEncoding)packet.Get8(3);
        Count = packet.Get16(4);
        PeriodUs = packet.Get32(12);
        if (Cells.Length < Count)
        {
            Cells = new int[Count];
            Values = new int[Count];
        }

        var frame = packet.Get8(2) == (int)SamplingPattern.Fixed ? 0 : packet.Get16(6);
        _cells.Begin(Rows * Cols, Count, packet.Get32(8), frame);
        for (var i = 0; i < Count; i++)
        {
            Cells[i] = _cells.Next();
            Values[i] = Encoding == CellEncoding.Single
                ? (int)packet.Get32(MatFrameWriter.HeaderBytes + (4 * i))
                : LittleEndian.Read12(packet.Buffer, packet.PayloadOffset + MatFrameWriter.HeaderBytes, i);
        }

        return true;
    }

    private static bool IsWellFormed(Packet packet)
    {
        if (!packet.Holds(PacketType.Mat, MatFrameWriter.HeaderBytes))
        {
            return false;
        }

        var points = packet.Get16(4);
        var encoding = (CellEncoding)packet.Get8(3);
        return (SamplingPattern)packet.Get8(2) is SamplingPattern.Random or SamplingPattern.Fixed
            && encoding <= CellEncoding.Single
            && points > 0
            && points <= packet.Get8(0) * packet.Get8(1)
            && packet.Get32(12) != 0
            && packet.PayloadLength == MatFrameWriter.HeaderBytes + MatFrameWriter.ValueBytes(points, encoding);
    }
}
