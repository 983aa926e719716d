namespace NanoBed.Formats.Timing;

/// <summary>Rows as frames. None is invented or dropped: a gap shows as a leap in the time.</summary>
internal sealed class TimedFrames(IRowSource rows, FrameShape shape, Cadence cadence, InputContext context)
    : IFrameSource
{
    private readonly IRowSource _rows = BatchedRows.IfNeeded(rows, shape.Cells, cadence, context);
    private readonly Timeline _timeline = new(context, cadence.PeriodS);
    private double _lastS = double.NaN;

    public int Rows => shape.Rows;

    public int Cols => shape.Cols;

    public double RateHz => cadence.RateHz;

    public bool Read(Span<double> cells, out double timeS)
    {
        timeS = _lastS;
        if (!_rows.Next(cells[..shape.Cells], out var clockS))
        {
            return double.IsNaN(_lastS) ? throw context.Error("it holds no whole frame.") : false;
        }

        timeS = _timeline.TryPlace(clockS, _rows.Line, out var placedS) ? placedS : _lastS;
        if (timeS - _lastS > cadence.GapS)
        {
            context.Warn($"line {_rows.Line}: no frames for {timeS - _lastS:G6} s, from {_lastS:0.###} s.");
        }

        _lastS = timeS;
        return true;
    }

    public void Dispose() => _rows.Dispose();
}
