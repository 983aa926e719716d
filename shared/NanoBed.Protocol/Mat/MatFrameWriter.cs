namespace NanoBed.Protocol;

/// <summary>
/// Chooses a frame's cells and packs their values, a cell at a time: after <see cref="Begin"/>, alternate
/// <see cref="NextCell"/> and <see cref="Put"/> until no cell is left, then finish <see cref="Packet"/>.
/// </summary>
internal sealed class MatFrameWriter
{
    // With fewer cells than one in this many, the masks of an auto frame would outweigh its values.
    private const int SparsestAuto = 20;

    private readonly int _rows;
    private readonly int _cols;
    private readonly int _points;
    private readonly SamplingPattern _pattern;
    private readonly uint _seed;
    private readonly int _periodUs;
    private readonly PacketWriter _packet;
    private readonly RandomCells _random = new();
    private readonly PairSchedule? _schedule;
    private int _frame = -1;
    private int _valuesLeft;
    private int _firstCell;

    // The first of two values, or -1 between pairs.
    private int _held;
    private CellEncoding _encoding;

    /// <summary>An auto frame of all or very few cells is sent as a random one.</summary>
    public MatFrameWriter(
        int rows,
        int cols,
        int points,
        SamplingPattern pattern,
        uint seed,
        int periodUs,
        CellEncoding encoding = CellEncoding.Counts12)
    {
        var cellCount = rows * cols;
        _rows = rows;
        _cols = cols;
        _points = points;
        _pattern = pattern == SamplingPattern.Auto ? SamplingPattern.Random : pattern;
        _seed = seed;
        _periodUs = periodUs;
        _encoding = encoding;
        _packet = new PacketWriter(MatLayout.MaxPayloadBytes(cellCount, points, encoding));
        if (pattern == SamplingPattern.Auto && points > 1 && points < cellCount && points * SparsestAuto >= cellCount)
        {
            _pattern = SamplingPattern.Auto;
            _points = points & ~1;
            _schedule = new PairSchedule(rows, cols, points / 2, seed, Packet);
        }
    }

    public PacketWriter Packet => _packet;

    /// <summary>Changes the encoding between frames. It must be no wider than the constructor's.</summary>
    public void UseEncoding(CellEncoding encoding) => _encoding = encoding;

    public void Begin(long timeUs)
    {
        _valuesLeft = _points;
        _held = -1;
        Packet.Begin(PacketType.Mat, timeUs);
        Packet.Put8(_rows);
        Packet.Put8(_cols);
        Packet.Put8((int)_pattern);
        Packet.Put8((int)_encoding);
        Packet.Put16(_points);
        if (_schedule is null)
        {
            _frame = (_frame + 1) & 0xFFFF;
            _random.Begin(_rows * _cols, _points, _seed, _pattern == SamplingPattern.Fixed ? 0 : _frame);
            Packet.Put16(_frame);
            Packet.Put32(_seed);
        }
        else
        {
            _schedule.Begin();
        }

        Packet.Put32((uint)_periodUs);
    }

    /// <summary>The cell to read next, row-major and ascending, or -1 when the frame is complete.</summary>
    public int NextCell()
    {
        if (_schedule is null)
        {
            return _random.Next();
        }

        return _held >= 0 ? _firstCell + 1 : _firstCell = _schedule.NextPair();
    }

    /// <param name="value">A count of 12 bits, or the bits of a single.</param>
    /// <param name="load">For a single: its value as a count from 0 to 16383, which steers the auto pattern.</param>
    public void Put(int value, int load = 0)
    {
        var held = _held;
        if (_encoding != CellEncoding.Counts12)
        {
            _packet.Put32((uint)value);
            value = load;
        }
        else if (held >= 0)
        {
            var packet = _packet;
            var buffer = packet.Buffer;
            var at = packet.Position;
            buffer[at] = (byte)held;
            buffer[++at] = (byte)((held >> 8) | (value << 4));
            buffer[++at] = (byte)(value >> 4);
            packet.Position = at + 1;
        }
        else if (_valuesLeft == 1)
        {
            _packet.Put16(value);
        }

        if (held < 0)
        {
            _held = value;
            return;
        }

        _held = -1;
        _valuesLeft -= 2;
        _schedule?.Note(held + value);
    }
}
