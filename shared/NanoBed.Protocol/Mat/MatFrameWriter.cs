namespace NanoBed.Protocol;

/// <summary>
/// Chooses a frame's cells and packs their values, a cell at a time: after <see cref="Begin"/>, alternate
/// <see cref="NextCell"/> and <see cref="Put"/>, then finish <see cref="Packet"/>.
/// </summary>
internal sealed class MatFrameWriter(
    int rows,
    int cols,
    int points,
    SamplingPattern pattern,
    uint seed,
    int periodUs,
    CellEncoding encoding = CellEncoding.Counts12)
{
    public const int HeaderBytes = 16;

    private readonly RandomCells _cells = new();
    private int _frame = -1;
    private int _valuesLeft;
    private int _heldValue;

    public PacketWriter Packet { get; } = new(HeaderBytes + ValueBytes(points, encoding));

    public static int ValueBytes(int points, CellEncoding encoding) =>
        encoding == CellEncoding.Single ? 4 * points : LittleEndian.BytesFor12Bit(points);

    public void Begin(long timeUs)
    {
        _frame = (_frame + 1) & 0xFFFF;
        _valuesLeft = points;
        _heldValue = -1;
        _cells.Begin(rows * cols, points, seed, pattern == SamplingPattern.Fixed ? 0 : _frame);
        Packet.Begin(PacketType.Mat, timeUs);
        Packet.Put8(rows);
        Packet.Put8(cols);
        Packet.Put8((int)pattern);
        Packet.Put8((int)encoding);
        Packet.Put16(points);
        Packet.Put16(_frame);
        Packet.Put32(seed);
        Packet.Put32((uint)periodUs);
    }

    /// <summary>The cell to read next, row-major, or -1 when the frame is complete.</summary>
    public int NextCell() => _cells.Next();

    public void Put(int value)
    {
        _valuesLeft--;
        if (encoding == CellEncoding.Single)
        {
            Packet.Put32((uint)value);
        }
        else if (_heldValue >= 0)
        {
            Packet.Put8(_heldValue);
            Packet.Put16((_heldValue >> 8) | (value << 4));
            _heldValue = -1;
        }
        else if (_valuesLeft == 0)
        {
            Packet.Put16(value);
        }
        else
        {
            _heldValue = value;
        }
    }
}
