using System.Text;
using NanoBed.Formats.Output;
using Spectre.Console;

namespace NanoBed.Cli.Common;

/// <summary>Rows of results: plain CSV, or a table for a terminal.</summary>
internal sealed class ResultWriter : IDisposable
{
    // A table has to be held in memory, and nobody reads a longer one.
    private const int MaxTableRows = 2000;

    private readonly IOutput _output;
    private readonly string[] _columns;
    private List<object?[]>? _tableRows = [];

    public ResultWriter(IOutput output, string[] columns, bool forTerminal)
    {
        (_output, _columns) = (output, columns);
        if (!forTerminal)
        {
            SwitchToCsv();
        }
    }

    /// <summary>Null and NaN become empty cells. Round numbers first, to the digits that mean something.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, _columns.Length);
        if (_tableRows?.Count == MaxTableRows)
        {
            SwitchToCsv();
        }

        if (_tableRows is null)
        {
            WriteCsv(cells.ToArray());
        }
        else
        {
            _tableRows.Add(cells.ToArray());
        }
    }

    public void Commit()
    {
        _output.Commit();
        if (_tableRows is not null)
        {
            AnsiConsole.Write(ToTable(_tableRows));
        }
    }

    public void Dispose() => _output.Dispose();

    private void SwitchToCsv()
    {
        WriteCsv(_columns);
        _tableRows?.ForEach(WriteCsv);
        _tableRows = null;
    }

    private void WriteCsv(IEnumerable<object?> cells) =>
        _output.Stream.Write(Encoding.UTF8.GetBytes(string.Join(',', cells.Select(CsvCell.Escaped)) + "\n"));

    private Table ToTable(List<object?[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, name) in _columns.Index())
        {
            var isText = rows.Exists(row => row[index] is string or Enum);
            table.AddColumn(new TableColumn(new Text(name)) { Alignment = isText ? Justify.Left : Justify.Right });
        }

        rows.ForEach(row => table.AddRow(row.Select(cell => new Text(Terminal.Printable(CsvCell.Plain(cell))))));
        return table;
    }
}
