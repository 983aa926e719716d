using NanoBed.Formats.Text;
using NanoBed.Formats.Timing;

namespace NanoBed.Formats.Tables;

/// <summary>Opens a table of numbers as a signal or as frames.</summary>
internal static class Table
{
    public const double DefaultFrameRateHz = 1;

    // No bed has this many unnamed channels, and the smallest mats have this many cells.
    private const int FrameLikeWidth = 256;

    public static Input Open(TextInput text, TableLayout layout, InputKind? wanted, string format)
    {
        var context = text.Context;
        var columns = ColumnSurvey.Run(text, layout);
        var knownShape = CellColumns.KnownShape(layout, columns);
        var shape = context.Options.Shape ?? knownShape;
        var looksLikeFrames = layout.Header.Names.Count == 0 && columns.Length >= FrameLikeWidth
            && context.Options.Columns.Count == 0;
        if (wanted == InputKind.Signal && looksLikeFrames)
        {
            throw context.Error($"its lines of {Cells(columns)} numbers look like pressure frames, and this verb needs "
                + "a signal. To read some of them as channels, give --column.");
        }

        if (wanted == InputKind.Signal || wanted is null && shape is null && !looksLikeFrames)
        {
            return OpenSignal(text, layout, columns, format);
        }

        if (shape is not { } frame)
        {
            throw context.Error($"it does not say how the {Cells(columns)} cells of a line form a frame. "
                + "Give --shape ROWSxCOLS.");
        }

        var cells = CellColumns.Choose(columns, frame, context);
        var clock = TableClock.Find(columns[..cells[0].Index], layout.Header.RateHz, DefaultFrameRateHz, context);
        var rows = new TableRows(text, layout, cells, clock, areFrames: true);
        var frames = new TimedFrames(rows, frame, clock.Cadence, context);
        return new Input(knownShape == frame ? "pmatdata" : format, frames) { TimeColumn = clock.Column?.Label };
    }

    private static int Cells(Column[] columns) => columns.Length - (columns[^1].IsEmpty ? 1 : 0);

    private static Input OpenSignal(TextInput text, TableLayout layout, Column[] columns, string format)
    {
        var sensors = SensorColumns.Choose(columns, text.Context);
        var clock = TableClock.Find(columns.Except(sensors), layout.Header.RateHz, null, text.Context);
        var names = SensorColumns.Names(columns);
        var rows = new TableRows(text, layout, sensors, clock, areFrames: false);
        var signal = new ResampledSignal(rows, clock.Cadence, [.. sensors.Select(s => names[s.Index])], text.Context);
        return new Input(format, signal) { TimeColumn = clock.Column?.Label };
    }
}
