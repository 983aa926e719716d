using NanoBed.Formats.Tables;
using NanoBed.Formats.Text;
using NanoBed.Formats.Timing;

namespace NanoBed.Formats.Field;

/// <summary>Tekscan's ASCII export: settings, "ASCII_DATA @@", then "Frame N" and a grid for each frame.</summary>
internal sealed class TekscanRows(ExportLines export, FrameShape shape, double periodS) : IRowSource
{
    private const string Padding = " \t,;\"";

    private bool? _hasElapsedTimes;

    public long Line { get; private set; }

    public static bool Recognises(List<SampleLine> sample) =>
        sample.Exists(line => ExportLines.Starts(line.Text, "ASCII_DATA"));

    public static Input Open(TextInput text)
    {
        var context = text.Context;
        var export = new ExportLines(text.All());
        var (rows, cols, periodS) = (double.NaN, double.NaN, double.NaN);
        while (export.Next() && !ExportLines.Starts(export.Row[0], "ASCII_DATA"))
        {
            Setting(export.Lines.Line.Span, "ROWS", ref rows);
            Setting(export.Lines.Line.Span, "COLS", ref cols);
            Setting(export.Lines.Line.Span, "SECONDS_PER_FRAME", ref periodS);
        }

        if (double.IsNaN(rows + cols))
        {
            throw context.Error("this Tekscan export has no ROWS and COLS lines. Export the frames, not a graph.");
        }

        var shape = context.OwnShape(rows, cols);
        var rateHz = periodS > 0 ? context.OwnRate(1 / periodS) : context.Options.RateHz
            ?? throw context.Error("this Tekscan export has no SECONDS_PER_FRAME line. Give --rate HZ.");
        var frames = new TekscanRows(export, shape, 1 / rateHz);
        return new Input("tekscan", new TimedFrames(frames, shape, Cadence.Exact(rateHz), context));
    }

    public bool Next(Span<double> values, out double timeS)
    {
        timeS = double.NaN;
        if (!export.Next() || export.Row[0] is ['@' or '`', ..])
        {
            return false;
        }

        if (!export.Lines.IsTerminated)
        {
            return export.EndsInsideFrame();
        }

        Line = export.Lines.Number;
        var number = double.NaN;
        Setting(export.Row[0], "Frame", ref number);

        // Some exports follow the number with the elapsed seconds, which show how the frames really came.
        var elapsedS = ExportLines.Number(export.Row[1]);
        _hasElapsedTimes ??= double.IsFinite(elapsedS);
        timeS = _hasElapsedTimes.Value && double.IsFinite(number) ? elapsedS : number * periodS;
        return double.IsNaN(timeS)
            ? throw export.Lines.Error($"'Frame N' belongs here, not {InputContext.Quote(export.Lines.Line.Span)}.")
            : export.ReadGrid(shape, values, shape.Cols);
    }

    public void Dispose() => export.Dispose();

    private static void Setting(ReadOnlySpan<char> line, string name, ref double value)
    {
        if (line.TrimStart(Padding).StartsWith(name, StringComparison.OrdinalIgnoreCase))
        {
            var rest = line.TrimStart(Padding)[name.Length..].Trim(Padding);
            var number = ExportLines.Number(rest.IndexOf(' ') is > 0 and var end ? rest[..end] : rest);
            value = double.IsNaN(number) ? value : number;
        }
    }
}
