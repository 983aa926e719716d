namespace NanoBed.Formats.Timing;

/// <summary>Puts timed rows on an even grid: jitter is interpolated, and a gap is left empty.</summary>
internal sealed class ResampledSignal(
    IRowSource rows, Cadence cadence, IReadOnlyList<string> names, InputContext context)
    : BufferedSignal(context, cadence.RateHz, names, rows)
{
    private readonly IRowSource _rows = BatchedRows.IfNeeded(rows, names.Count, cadence, context);
    private readonly Timeline _timeline = new(context, cadence.PeriodS);

    // Places and distances are in samples of the grid.
    private readonly double _gap = cadence.GapS * cadence.RateHz;
    private readonly double _rounding = cadence.RoundingS * cadence.RateHz;
    private double[] _last = new double[names.Count];
    private double[] _row = new double[names.Count];
    private double _lastPlace;

    protected override bool Advance()
    {
        if (!_rows.Next(_row, out var clockS))
        {
            return Position > 0 && YieldIfNearest(_last, _lastPlace);
        }

        if (!_timeline.TryPlace(clockS, _rows.Line, out var timeS))
        {
            Context.Warn($"line {_rows.Line} is left out, because its time is not later than the one before it.");
            return true;
        }

        var place = timeS * RateHz;
        place = Math.Abs(place - Math.Round(place)) <= _rounding ? Math.Round(place) : place;
        if (place - _lastPlace > _gap)
        {
            if (Math.Round(place) > Position)
            {
                YieldGap(Math.Round(place) - Position, $"line {_rows.Line}");
            }

            YieldIfNearest(_row, place);
        }
        else
        {
            Interpolate(place);
        }

        (_last, _row, _lastPlace) = (_row, _last, place);
        return true;
    }

    // At the edge of a gap there is no second row to interpolate with.
    private bool YieldIfNearest(double[] row, double place)
    {
        var isNearest = Math.Round(place) == Position;
        if (isNearest)
        {
            row.CopyTo(Yield(1));
        }

        return isNearest;
    }

    private void Interpolate(double place)
    {
        while (Position < place)
        {
            var weight = (Position - _lastPlace) / (place - _lastPlace);
            var sample = Yield(1);
            for (var channel = 0; channel < sample.Length; channel++)
            {
                sample[channel] = _last[channel] + weight * (_row[channel] - _last[channel]);
            }
        }

        if (Position == place)
        {
            _row.CopyTo(Yield(1));
        }
    }
}
