using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using NanoBed.Formats.Streams;

namespace NanoBed.Formats.Tables;

/// <summary>A sheet of an Excel workbook as tab-separated text, so that it is read as any other table.</summary>
internal sealed class WorkbookText(IExcelDataReader sheet, InputContext context) : ReadOnlyStream(sheet)
{
    private byte[] _line = [];
    private int _next;
    private int _rows;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static WorkbookText Open(Stream stream, InputContext context) => Guarded(context, () =>
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var file = stream.CanSeek ? stream : Hold(stream, context);
        file.Position = 0;
        if (file.ReadByte() == 'P')
        {
            CheckArchive(file, context);
        }

        file.Position = 0;
        var workbook = ExcelReaderFactory.CreateReader(file);
        MoveToSheet(workbook, context);
        return (long)workbook.RowCount * workbook.FieldCount <= Limits.WorkbookCells
            ? new WorkbookText(workbook, context)
            : throw context.Error($"its sheet is past the limit of {Limits.WorkbookCells} cells. Save it as CSV.");
    });

    public override int Read(Span<byte> buffer)
    {
        if (_next == _line.Length)
        {
            (_line, _next) = (Guarded(context, NextLine), 0);
        }

        var count = Math.Min(buffer.Length, _line.Length - _next);
        _line.AsSpan(_next, count).CopyTo(buffer);
        _next += count;
        return count;
    }

    // The library reports a damaged workbook through whatever exception its parsing happens to meet.
    private static T Guarded<T>(InputContext context, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw context.Error($"the workbook is damaged or locked ({error.Message}). Save it as CSV.", error);
        }
    }

    // An archive's directory is at its end, which a pipe cannot seek.
    private static MemoryStream Hold(Stream stream, InputContext context)
    {
        using var whole = new PeekStream(stream);
        var bytes = whole.Peek(Limits.HeldBytes + 1);
        return bytes.Count <= Limits.HeldBytes
            ? new MemoryStream(bytes.Array!, 0, bytes.Count)
            : throw context.Error($"a piped workbook is limited to {Limits.HeldBytes >> 20} MiB. Give it as a file.");
    }

    private static void CheckArchive(Stream file, InputContext context)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            throw context.Error("it is a zip archive, but no Excel workbook. Unpack it, or save the table as CSV.");
        }

        foreach (var entry in archive.Entries)
        {
            GunzipStream.CheckSize(entry.CompressedLength, entry.Length, context);
            if (entry.Length > Limits.HeldBytes && !entry.Name.StartsWith("sheet", StringComparison.OrdinalIgnoreCase)
                && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && entry.Name != "calcChain.xml")
            {
                throw context.Error($"its text is past the limit of {Limits.HeldBytes >> 20} MiB. Save it as CSV.");
            }
        }
    }

    private static void MoveToSheet(IExcelDataReader workbook, InputContext context)
    {
        var sheets = new List<(string Name, int Rows)>();
        do
        {
            sheets.Add((workbook.Name, workbook.RowCount));
        }
        while (workbook.NextResult());

        var names = InputContext.List([.. sheets.Select(each => each.Name)]);
        var index = context.Options.Sheet is { } wanted
            ? sheets.FindIndex(each => wanted.Equals(each.Name, StringComparison.OrdinalIgnoreCase))
            : sheets.IndexOf(sheets.MaxBy(each => each.Rows));
        if (index < 0)
        {
            throw context.Error($"it has no sheet '{context.Options.Sheet}'. It has {names}.");
        }

        if (context.Options.Sheet is null && sheets.Count(each => each.Rows > 0) > 1)
        {
            context.Warn($"of the sheets {names}, the longest is read: '{sheets[index].Name}'. See --sheet.");
        }

        workbook.Reset();
        for (var i = 0; i < index; i++)
        {
            workbook.NextResult();
        }
    }

    private static string Format(object? value) => value switch
    {
        // A fourth decimal shows that the point in 1.234 does not stand between thousands.
        double number when number.ToString(CultureInfo.InvariantCulture) is var text =>
            Text.NumberText.IsAmbiguous(text) ? text + "0" : text,
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan time => $"{(long)time.TotalHours}:{time:mm\\:ss\\.fff}",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' '),
    };

    private byte[] NextLine()
    {
        if (!sheet.Read())
        {
            return [];
        }

        context.Options.Progress?.Invoke((double)++_rows / Math.Max(1, sheet.RowCount));
        var line = string.Join('\t', Enumerable.Range(0, sheet.FieldCount).Select(i => Format(sheet.GetValue(i))));
        return Encoding.UTF8.GetBytes(line.AsSpan().ContainsAnyExcept('\t') ? line + "\n" : "\n");
    }
}
