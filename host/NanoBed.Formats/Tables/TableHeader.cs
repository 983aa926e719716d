using System.Text.RegularExpressions;
using NanoBed.Formats.Text;

namespace NanoBed.Formats.Tables;

/// <summary>What the lines above a table say: the names of its columns, and perhaps its rate.</summary>
internal sealed partial class TableHeader
{
    private const int LongestNote = 300;

    private readonly RowSplitter _splitter;
    private readonly int _width;
    private readonly int _filled;

    /// <param name="filled">The cells of the first row, without the empty ones at its end.</param>
    public TableHeader(List<SampleLine> above, RowSplitter splitter, int width, int filled, InputContext context)
    {
        (_splitter, _width, _filled) = (splitter, width, filled);
        var lines = above.FindAll(line => line.HasContent);
        var used = 0;
        if (lines is [.., var upper, var lower] && Cells(upper.Text) is var names && Fits(names)
            && Cells(lower.Text) is var units && AreUnits(units, names))
        {
            Names = [.. names.Select((name, i) =>
                units.ElementAtOrDefault(i)?.Trim('[', ']', '(', ')') is [_, ..] unit ? $"{name} [{unit}]" : name)];
            used = 2;
        }
        else if (lines is [.., var last] && Cells(last.Text) is var cells && Accept(cells, last, context))
        {
            (Names, used) = (cells, 1);
        }
        else
        {
            Names = FromComments(above.FindAll(line => line.IsComment));
        }

        RateHz = above.Where(line => line.Text.Length <= LongestNote).Select(line => StatedRate(line.Text))
            .LastOrDefault(rateHz => rateHz is not null);
        if (lines[..^used].FindAll(line => line.Text is not ['s', 'e', 'p', '=', _]) is [var first, ..] skipped)
        {
            context.Warn($"{skipped.Count} line(s) above the table are skipped, from line {first.Number}: "
                + $"{InputContext.Quote(first.Text)}.");
        }
    }

    /// <summary>Empty if the table has no header.</summary>
    public IReadOnlyList<string> Names { get; }

    public double? RateHz { get; }

    private static double? StatedRate(string line) =>
        RateNote().Match(line) is { Success: true } match
        && NumberText.TryParse(match.Groups["rate"].ValueSpan, NumberText.NoMark, out var rate)
            ? rate * (match.Value.Contains("khz", StringComparison.OrdinalIgnoreCase) ? 1000 : 1)
            : null;

    private static bool AreUnits(string[] cells, string[] names) =>
        cells.Length <= names.Length && !cells.Any(Naming.IsTime) && names.Any(Naming.IsTime)
            && names.All(name => !Dialect.IsValue(name)) && !cells.Any(Naming.IsSensor)
        || cells.All(cell => Unit().IsMatch(cell));

    private string[] Cells(string line)
    {
        _splitter.Split(line.AsMemory());
        var cells = _splitter.ToStrings();
        if (_splitter.Separator == ' ' && cells.Length > _width)
        {
            // In "Time [s] RESP", the unit belongs to the name before it.
            cells = [.. SpacedName().Matches(line).Select(match => match.Value)];
        }

        return [.. cells.Take(Math.Max(_splitter.Filled, Math.Min(cells.Length, _width))).Select(n => n.Trim('\''))];
    }

    // More names than cells are columns that the rows leave out, but only where a separator is sure to be one.
    private bool Fits(string[] names) =>
        names.Length >= _filled && (names.Length <= _width || _width > 1 && names.Any(Naming.IsTime));

    private bool Accept(string[] names, SampleLine line, InputContext context)
    {
        var isRateNote = line.Text.Length <= LongestNote && StatedRate(line.Text) is not null;
        if (Fits(names) || isRateNote || names.Length < 2)
        {
            return Fits(names) && !isRateNote;
        }

        // R writes no name above its row numbers, and decimal commas make more cells than names: which is not known.
        return names.Length < _filled && names.All(name => name.Length > 0 && !name.AsSpan().ContainsAny(": "))
            || names.Any(Naming.IsTime)
            ? throw context.Error($"line {line.Number} names {names.Length} columns, but the rows have {_filled}. "
                + "Name every column or, if the numbers have decimal commas, save the file with semicolons.")
            : false;
    }

    // NumPy writes its header as a comment, and BioSPPy as "# Labels:= BCG".
    private string[] FromComments(List<SampleLine> comments)
    {
        const string Labels = "Labels:=";
        if (comments.Find(line => line.Text.Contains(Labels)) is { } labels
            && labels.Text.Split(Labels)[1].Split(['\t', ' ', ','], StringSplitOptions.RemoveEmptyEntries) is var listed
            && listed.Length == _filled)
        {
            return listed;
        }

        return comments.Select(line => Cells(line.Text.TrimStart('#', '%', '/', ' ')))
            .LastOrDefault(names => names.Length == _filled && !names.Any(name => Dialect.IsValue(name))
                && names.Any(name => Naming.IsTime(name) || Naming.IsSensor(name))
                && !names.Any(name => name.AsSpan().ContainsAny(':', '=')), []);
    }

    [GeneratedRegex(
        @"\b(sampl(e|ing)[ _]?(rate|freq(uency)?)|frame[ _]?rate|fs|^\W*rate)([ _]*[\[(]?k?hz[\])]?)?[\s"":=,;]+"
        + @"(?<rate>[0-9]+([.,][0-9]+)?)(\s*(k?hz|sps|fps)\b|[\s"",;]*$|\s*[,;]\s*[a-z""])",
        RegexOptions.IgnoreCase)]
    private static partial Regex RateNote();

    [GeneratedRegex(@"^(\[.*\]|\(.*\)|[mµun]?[sVg]|secs?|seconds|counts?|raw|a\.?u\.?|k?Pa|mmHg|bpm|%|-|)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\S+(\s+[\[(]\S*[\])])?")]
    private static partial Regex SpacedName();
}
