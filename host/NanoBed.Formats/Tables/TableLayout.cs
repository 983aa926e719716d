using NanoBed.Formats.Text;

namespace NanoBed.Formats.Tables;

/// <summary>Where the rows of a table start, how wide they are, and what stands above them.</summary>
internal sealed class TableLayout
{
    // A line with this many numbers is a row, however damaged, and no title.
    private const int RowValues = 4;

    private readonly bool[] _isText;

    public TableLayout(List<SampleLine> sample, InputContext context)
    {
        Splitter = Dialect.Detect(sample, context);
        var rows = TypicalRows(sample, context);
        Width = Split(rows[0]).Count;
        _isText = TextColumns(rows);

        var first = sample.FindIndex(line => line.HasContent && IsClean(Split(line)) && !IsNumberedHeader(line));
        first = first < 0 ? sample.IndexOf(rows[0]) : first;
        while (Above(sample, first) is >= 0 and var above && IsDamagedRow(sample, above))
        {
            first = above;
        }

        Header = new TableHeader(sample[..first], Splitter, Width, Split(sample[first]).Filled, context);
        FirstLine = sample[..first].Exists(line => line.HasContent) ? sample[first].Number : 1;
        Width = Math.Max(Width, Header.Names.Count);
    }

    public RowSplitter Splitter { get; }

    /// <summary>The cells of a row, with any empty ones that a trailing separator leaves.</summary>
    public int Width { get; }

    public long FirstLine { get; }

    public TableHeader Header { get; }

    private static int Above(List<SampleLine> sample, int index) =>
        index == 0 ? -1 : sample.FindLastIndex(index - 1, line => line.HasContent);

    private RowSplitter Split(SampleLine line)
    {
        Splitter.Split(line.Text.AsMemory());
        return Splitter;
    }

    // The lines of the commonest width among those that hold numbers.
    private List<SampleLine> TypicalRows(List<SampleLine> sample, InputContext context)
    {
        var rows = sample.Where(line => line.HasContent && !IsNumberedHeader(line))
            .Select(line => (Line: line, Split(line).Count, Tally: Dialect.Tally(Splitter)))
            .Where(row => row.Tally.Values > 0)
            .GroupBy(row => row.Count)
            .MaxBy(group => group.Sum(row => (double)row.Tally.Values / (row.Tally.Values + row.Tally.Words)));

        // Prose holds a number here and there.
        var isProse = rows is not null && rows.All(row => row.Tally.Words > row.Tally.Values)
            && 2 * rows.Count() < sample.Count(line => line.HasContent && line.Number >= rows.First().Line.Number);
        if (rows is not null && !isProse)
        {
            return rows.Key <= Limits.Cells + 2
                ? [.. rows.Select(row => row.Line)]
                : throw context.Error($"line {rows.First().Line.Number} is past the limit of {Limits.Cells} cells.");
        }

        throw context.Error(sample.FindAll(line => line.HasContent) switch
        {
            [] => "it holds no data, only empty lines or comments.",
            [var only] => $"it holds no rows of numbers, only {InputContext.Quote(only.Text)}.",
            [_, var second, ..] => $"it holds no rows of plain numbers. Line {second.Number}, for one, is "
                + $"{InputContext.Quote(second.Text)}.",
        });
    }

    private bool[] TextColumns(List<SampleLine> rows)
    {
        var lead = new int[Width];
        foreach (var row in rows.Skip(rows.Count / 4).Select(Split))
        {
            for (var i = 0; i < Width; i++)
            {
                lead[i] += Dialect.IsValue(row[i]) ? -1 : 1;
            }
        }

        // A column that is mostly empty counts too: a note may stand in it.
        return Array.ConvertAll(lead, count => count > 0);
    }

    private bool IsClean(RowSplitter row)
    {
        var isNumeric = Enumerable.Range(0, Width).Where(i => !_isText[i]).ToArray();
        var (values, words) = Dialect.Tally(row);
        return row.Filled <= Width && (row.Count == Width || row.Count > isNumeric.LastOrDefault(Width))
            && (values > 0 || words == 0 && row[0] is not "-")
            && isNumeric.All(i => Dialect.IsValue(row[i]) || NumberText.IsMissing(row[i]));
    }

    // As in "time,1,2,3".
    private bool IsNumberedHeader(SampleLine line) =>
        Split(line)[0].ToString() is [>= 'A', ..] name && (Naming.IsTime(name) || Naming.IsIndex(name));

    private bool IsDamagedRow(List<SampleLine> sample, int index)
    {
        if (IsNumberedHeader(sample[index]))
        {
            return false;
        }

        var (values, words) = Dialect.Tally(Splitter);
        var isNumbers = Splitter.ToStrings().All(cell => cell.Length == 0 || cell.Any(char.IsDigit));
        if (values > words && values >= RowValues
            || Splitter.Count == Width && values > 0 && (values > words || isNumbers))
        {
            return true;
        }

        // Otherwise it could be a line such as "Rate,100", unless the header stands right above it.
        return values > 0 && Splitter.Count == Width && Above(sample, index) is >= 0 and var above
            && Split(sample[above]).Count == Width && Splitter.Filled > 1 && Dialect.Tally(Splitter).Values == 0
            && Splitter.ToStrings().Any(name => Naming.IsTime(name) || Naming.IsSensor(name));
    }
}
