namespace NanoBed.Protocol;

/// <summary>Recovers the cells and values of a mat packet. No packet depends on another.</summary>
internal sealed class MatFrameDecoder
{
    private readonly RandomCells _random = new();

    public int Rows { get; private set; }

    public int Cols { get; private set; }

    /// <summary>The time between frames that the device aims at.</summary>
    public long PeriodUs { get; private set; }

    public CellEncoding Encoding { get; private set; }

    /// <summary>Whether the frame holds only the sites of a learned model.</summary>
    public bool IsListed { get; private set; }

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

        var pattern = (SamplingPattern)packet.Get8(MatLayout.PatternOffset);
        Rows = packet.Get8(MatLayout.RowsOffset);
        Cols = packet.Get8(MatLayout.ColsOffset);
        Encoding = (CellEncoding)packet.Get8(MatLayout.EncodingOffset);
        Count = packet.Get16(MatLayout.PointsOffset);
        PeriodUs = packet.Get32(HeaderBytes(pattern) - MatLayout.PeriodBytes);
        if (Cells.Length < Count)
        {
            Cells = new int[Count];
            Values = new int[Count];
        }

        IsListed = pattern == SamplingPattern.Listed;
        if (IsListed)
        {
            ReadSites(packet);
        }
        else if (pattern == SamplingPattern.Auto)
        {
            ReadPairs(packet);
        }
        else
        {
            ReadSeeded(packet, pattern == SamplingPattern.Fixed ? 0 : packet.Get16(MatLayout.FrameOffset));
        }

        return true;
    }

    private static int HeaderBytes(SamplingPattern pattern) =>
        pattern >= SamplingPattern.Auto ? MatLayout.AutoHeaderBytes : MatLayout.SeededHeaderBytes;

    private static bool IsWellFormed(Packet packet)
    {
        if (!packet.Holds(PacketType.Mat, MatLayout.AutoHeaderBytes))
        {
            return false;
        }

        var cellCount = packet.Get8(MatLayout.RowsOffset) * packet.Get8(MatLayout.ColsOffset);
        var pattern = (SamplingPattern)packet.Get8(MatLayout.PatternOffset);
        var encoding = (CellEncoding)packet.Get8(MatLayout.EncodingOffset);
        var points = packet.Get16(MatLayout.PointsOffset);
        var bodyFits = pattern switch
        {
            SamplingPattern.Random or SamplingPattern.Fixed =>
                packet.PayloadLength == MatLayout.SeededHeaderBytes + MatLayout.ValueBytes(points, encoding),
            SamplingPattern.Auto => MasksAgree(packet, cellCount, points, MatLayout.ValueBytes(2, encoding)),
            SamplingPattern.Listed => SitesAscend(packet, cellCount, points, MatLayout.SiteBytes(encoding)),
            _ => false,
        };
        return bodyFits
            && encoding <= CellEncoding.Single
            && points > 0
            && points <= cellCount
            && packet.Get32(HeaderBytes(pattern) - MatLayout.PeriodBytes) != 0;
    }

    /// <summary>Whether the masks name just that many points, all on the mat, and end with the payload.</summary>
    private static bool MasksAgree(Packet packet, int cellCount, int points, int pairBytes)
    {
        var at = MatLayout.AutoHeaderBytes;
        for (var start = 0; points > 0 && at < packet.PayloadLength; start += MatLayout.PairsPerGroup)
        {
            var mask = packet.Get8(at++);
            for (var pair = start; mask != 0; pair++, mask >>= 1)
            {
                if (pair >= MatLayout.PairCount(cellCount))
                {
                    return false;
                }

                points -= 2 * (mask & 1);
                at += pairBytes * (mask & 1);
            }
        }

        return points == 0 && at == packet.PayloadLength;
    }

    private static bool SitesAscend(Packet packet, int cellCount, int points, int siteBytes)
    {
        var last = -1;
        var ascend = packet.PayloadLength == MatLayout.AutoHeaderBytes + (points * siteBytes);
        for (var at = MatLayout.AutoHeaderBytes; ascend && at < packet.PayloadLength; at += siteBytes)
        {
            ascend = packet.Get16(at) > last;
            last = packet.Get16(at);
        }

        return ascend && last < cellCount;
    }

    private void ReadSites(Packet packet)
    {
        for (var i = 0; i < Count; i++)
        {
            var at = MatLayout.AutoHeaderBytes + (i * MatLayout.SiteBytes(Encoding));
            Cells[i] = packet.Get16(at);
            Values[i] = Value(packet, at + 2, 0);
        }
    }

    private void ReadSeeded(Packet packet, int frame)
    {
        _random.Begin(Rows * Cols, Count, packet.Get32(MatLayout.SeedOffset), frame);
        for (var i = 0; i < Count; i++)
        {
            Cells[i] = _random.Next();
            Values[i] = Value(packet, MatLayout.SeededHeaderBytes, i);
        }
    }

    private void ReadPairs(Packet packet)
    {
        var at = MatLayout.AutoHeaderBytes;
        var filled = 0;
        for (var start = 0; filled < Count; start += MatLayout.PairsPerGroup)
        {
            var mask = packet.Get8(at++);
            for (var pair = start; mask != 0; pair++, mask >>= 1)
            {
                if ((mask & 1) == 0)
                {
                    continue;
                }

                for (var i = 0; i < 2; i++, filled++)
                {
                    Cells[filled] = MatLayout.FirstCell(pair, Rows * Cols) + i;
                    Values[filled] = Value(packet, at, i);
                }

                at += MatLayout.ValueBytes(2, Encoding);
            }
        }
    }

    private int Value(Packet packet, int runOffset, int index) => Encoding == CellEncoding.Single
        ? (int)packet.Get32(runOffset + (4 * index))
        : LittleEndian.Read12(packet.Buffer, packet.PayloadOffset + runOffset, index);
}
