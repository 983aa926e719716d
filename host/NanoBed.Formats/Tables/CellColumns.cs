namespace NanoBed.Formats.Tables;

/// <summary>Finds the columns of a table that are the cells of a frame.</summary>
internal static class CellColumns
{
    private const int CorruptLoadRatio = 5;
    private static readonly FrameShape PmatShape = new(64, 32);

    /// <summary>PmatData writes 2,048 whole numbers to a line, each followed by a tab, and no header.</summary>
    public static FrameShape? KnownShape(TableLayout layout, Column[] columns) =>
        layout.Splitter.Separator == '\t' && layout.Header.Names.Count == 0
        && columns.Length == PmatShape.Cells + 1 && columns[^1].IsEmpty
            ? PmatShape
            : null;

    public static Column[] Choose(Column[] columns, FrameShape shape, InputContext context)
    {
        // An empty last column is a trailing separator, or else a cell that was never sampled.
        var filled = Array.FindLastIndex(columns, column => !column.IsEmpty || column.Name.Length > 0) + 1;
        var leading = columns.TakeWhile(column => IsLeading(column, filled > shape.Cells))
            .Take(Math.Max(0, columns.Length - shape.Cells)).Count();
        var count = columns.Length - leading;
        var isTrailing = filled - leading <= shape.Cells && count - shape.Cells <= Math.Max(1, shape.Cols / 2);
        if (count < shape.Cells || !isTrailing)
        {
            var found = columns.Length - filled <= 1 && count > shape.Cells ? filled - leading : count;
            throw context.Error($"line {columns[0].FirstLine} has {found} cells, but --shape {shape} needs "
                + $"{shape.Cells}. Each line must be one whole frame.");
        }

        var cells = columns[leading..(leading + shape.Cells)];
        if (Array.Find(cells, column => Naming.IsTime(column.Name)) is { } clock)
        {
            throw context.Error($"{clock.Title} is no cell, and without it a line is too short for --shape {shape}.");
        }

        if (shape == PmatShape && cells[0].Values.Count > 2 && Load(cells, 1) > CorruptLoadRatio * Load(cells, 2)
            && Load(cells, 1) > CorruptLoadRatio * Load(cells, 0) && Load(cells, 2) > 0)
        {
            context.Warn("its first two frames look corrupt, as is usual in PmatData. They are read as they are.");
        }

        return cells;
    }

    private static bool IsLeading(Column column, bool isSpare) =>
        (isSpare || column.Name.Length > 0 || column.IsClock) && TableClock.IsTimeOrIndex(column);

    private static double Load(Column[] cells, int frame) => cells.Sum(cell => cell.Values[frame]);
}
