using NanoBed.Formats.Text;

namespace NanoBed.Formats.Tables;

/// <summary>Reads the time of each row in seconds, and carries a device's counter past its overflow.</summary>
internal sealed class RowTimes(TableClock clock)
{
    // A wrap is believed only if it makes the step this close to a usual one.
    private const int WrapPeriods = 3;
    private static readonly double[] Wraps = [1 << 16, 1L << 32];

    private readonly ClockText? _clockText = clock.Column!.IsClock ? new ClockText() : null;
    private double _origin = double.NaN;
    private double _last;

    public Column Column => clock.Column!;

    public bool TryRead(RowSplitter row, out double timeS)
    {
        if (_clockText is not null)
        {
            return _clockText.TryParse(row[Column.Index], out timeS);
        }

        timeS = double.NaN;
        if (!NumberText.TryParse(row[Column.Index], Column.Mark, out var value))
        {
            return false;
        }

        // Subtracting first keeps the digits of an epoch time that scaling would lose.
        _origin = double.IsNaN(_origin) ? value : _origin - (value < _last ? WrapBetween(_last, value) : 0);
        _last = value;
        timeS = (value - _origin) * clock.UnitS;
        return double.IsFinite(timeS);
    }

    private double WrapBetween(double last, double next) => Array.Find(Wraps, wrap =>
        next + wrap > last && (next + wrap - last) * clock.UnitS <= WrapPeriods * clock.Cadence.PeriodS);
}
