using System.Runtime.InteropServices;

namespace NanoBed.Formats.Timing;

/// <summary>Spreads out rows that share a time: a clock of whole seconds, or a logger that stamps each batch.</summary>
internal sealed class BatchedRows(IRowSource rows, int width, Cadence cadence, InputContext context) : IRowSource
{
    // A batch may be this much slower than the rate before its rows are taken to be followed by a gap.
    private const double Stretch = 1.25;
    private const int SlackRows = 3;

    private readonly List<double> _values = [];
    private readonly double[] _ahead = new double[width];
    private double _aheadS;
    private bool _hasAhead;
    private bool _started;
    private bool _followsGap = true;
    private double _startS;
    private double _stepS;
    private int _next;

    public long Line { get; private set; }

    public static IRowSource IfNeeded(IRowSource rows, int width, Cadence cadence, InputContext context) =>
        cadence.BatchS is null ? rows : new BatchedRows(rows, width, cadence, context);

    public bool Next(Span<double> values, out double timeS)
    {
        timeS = double.NaN;
        if (_next * width == _values.Count && !ReadBatch())
        {
            return false;
        }

        CollectionsMarshal.AsSpan(_values).Slice(_next * width, width).CopyTo(values);
        timeS = _startS + _next++ * _stepS;
        return true;
    }

    public void Dispose() => rows.Dispose();

    private bool ReadBatch()
    {
        _hasAhead = _started ? _hasAhead : rows.Next(_ahead, out _aheadS);
        _started = true;
        if (!_hasAhead)
        {
            return false;
        }

        _values.Clear();
        (_startS, _next, Line) = (_aheadS, 0, rows.Line);
        for (var lastS = _aheadS; _hasAhead && Math.Abs(_aheadS - lastS) <= cadence.BatchS;)
        {
            if (_values.Count > Limits.HeldBytes / sizeof(double))
            {
                throw context.Error($"line {Line}: the time stands still from here. To ignore the time column, "
                    + "give --time-unit none and --rate HZ.");
            }

            _values.AddRange(_ahead);
            lastS = _aheadS;
            _hasAhead = rows.Next(_ahead, out _aheadS);
        }

        Spread(_values.Count / width, _hasAhead ? _aheadS - _startS : double.NaN);
        return true;
    }

    private void Spread(int count, double spanS)
    {
        var fullCount = spanS * cadence.RateHz;

        // Recording starts, or resumes, part of the way through a tick of the clock.
        var startsLate = _followsGap && fullCount > count && spanS < cadence.TickS;
        var fills = !startsLate && fullCount > 0 && fullCount <= Stretch * count + SlackRows;
        _stepS = fills ? spanS / count : cadence.PeriodS;
        _startS += startsLate ? spanS - count * _stepS : 0;
        _followsGap = !fills && !startsLate;
    }
}
