using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoBed.Formats.Text;

/// <summary>Reads a column of times of day, with or without dates, as seconds from its first midnight.</summary>
internal sealed partial class ClockText
{
    private const double HourS = 3600;
    private const double DayS = 24 * HourS;

    private static readonly string[] DayFirstFormats =
        ["d/M/yyyy", "d/M/yy", "d.M.yyyy", "d.M.yy", "d-M-yyyy", "d-M-yy"];

    private string _date = "";
    private (int? MonthFirst, int? DayFirst) _dayNumbers;
    private double _midnightS;
    private double _previousS;

    public static bool IsClock(ReadOnlySpan<char> cell) => cell.Contains(':') && new ClockText().TryParse(cell, out _);

    public bool TryParse(ReadOnlySpan<char> cell, out double timeS)
    {
        timeS = double.NaN;

        // PhysioNet writes '0:00.008' and '[22:00:00.008]'.
        cell = cell.Trim("'[]");
        var colon = cell.IndexOf(':');
        if (colon < 1)
        {
            return false;
        }

        var start = cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        var date = cell[..start].TrimEnd("T_ ,");
        var rest = cell[start..];
        if (!TryParseClock(ref rest, !date.IsEmpty, out var clockS, out var wrapS)
            || !TryApplySuffix(rest.Trim(), ref clockS))
        {
            return false;
        }

        if (date.IsEmpty)
        {
            _midnightS += clockS < _previousS - wrapS / 2 ? wrapS : 0;
        }
        else if (!date.SequenceEqual(_date) && !TryChangeDate(date.ToString()))
        {
            return false;
        }

        _previousS = clockS;
        timeS = _midnightS + clockS;
        return true;
    }

    private static bool TryParseClock(ref ReadOnlySpan<char> text, bool hasDate, out double clockS, out double wrapS)
    {
        var first = TakeDigits(ref text, out var firstDigits);
        text = text[1..];
        var second = TakeDigits(ref text, out var secondDigits);
        var hasThird = text is [':', ..];
        var (third, thirdDigits) = (0.0, 1);
        if (hasThird)
        {
            text = text[1..];
            third = TakeDigits(ref text, out thirdDigits);
        }

        var hasFraction = text is ['.' or ',' or ':', >= '0' and <= '9', ..];
        var fraction = 0.0;
        if (hasFraction)
        {
            // After a colon come whole milliseconds, which programs do not always pad.
            var isMilliseconds = text[0] == ':';
            text = text[1..];
            fraction = TakeDigits(ref text, out var digits) / Math.Pow(10, Math.Max(digits, isMilliseconds ? 3 : 0));
        }

        // 12:34.5 is minutes and seconds. A bare 12:34 could be either, unless it follows a date.
        wrapS = hasThird || hasDate ? DayS : HourS;
        clockS = fraction + (wrapS == DayS ? first * HourS + second * 60 + third : first * 60 + second);
        return firstDigits is > 0 and <= 4 && secondDigits is 1 or 2 && thirdDigits is 1 or 2
            && second < 60 && third <= 60 && double.IsFinite(clockS) && (hasThird || hasDate != hasFraction);
    }

    private static bool TryApplySuffix(ReadOnlySpan<char> suffix, ref double clockS)
    {
        if (suffix is ['a' or 'A' or 'p' or 'P', 'm' or 'M'] or ['a' or 'p', '.', 'm', '.'])
        {
            clockS = clockS % (DayS / 2) + (suffix[0] is 'p' or 'P' ? DayS / 2 : 0);
            return true;
        }

        if (suffix is "" or "Z" or "z" or "UTC" or "GMT")
        {
            return true;
        }

        if (!ZoneOffset().IsMatch(suffix))
        {
            return false;
        }

        var minutes = suffix.Length > 3 ? NumberText.Parse(suffix[^2..], '.') : 0;
        clockS -= (suffix[0] == '-' ? -1 : 1) * (NumberText.Parse(suffix[1..3], '.') * HourS + minutes * 60);
        return true;
    }

    private static double TakeDigits(ref ReadOnlySpan<char> text, out int count)
    {
        var value = 0.0;
        for (count = 0; count < text.Length && char.IsAsciiDigit(text[count]); count++)
        {
            value = 10 * value + (text[count] - '0');
        }

        text = text[count..];
        return value;
    }

    // Only the step from one date to the next matters, so 01/02 needs no flag: the shorter step is the real one.
    private bool TryChangeDate(string date)
    {
        var culture = CultureInfo.InvariantCulture;
        (int? MonthFirst, int? DayFirst) days = (
            DateOnly.TryParse(date, culture, out var day) ? day.DayNumber : null,
            DateOnly.TryParseExact(date, DayFirstFormats, culture, default, out day) ? day.DayNumber : null);
        int?[] steps = _date.Length == 0 && days is not (null, null)
            ? [0]
            : [days.MonthFirst - _dayNumbers.MonthFirst, days.DayFirst - _dayNumbers.DayFirst];
        if (steps.MinBy(step => Math.Abs(step ?? int.MaxValue)) is not { } stepDays)
        {
            return false;
        }

        (_date, _dayNumbers) = (date, days);
        _midnightS += stepDays * DayS;
        return true;
    }

    [GeneratedRegex("^[-+][0-9]{2}(:?[0-9]{2})?$")]
    private static partial Regex ZoneOffset();
}
