using NanoBed.Analysis.FewSensors;
using NanoBed.Cli.Common;
using ScottPlot;

namespace NanoBed.Cli.Learning;

/// <summary>Where to put each sensor: as a table, and as a drawing to build from.</summary>
/// <param name="cellMm">The distance between cells, if it is known.</param>
internal sealed class SitePlan(SensorLayout layout, double? cellMm)
{
    private const int LabelPx = 15;

    private IEnumerable<(int Number, int Row, int Col)> Sensors =>
        layout.Sites.Select((site, i) => (i + 1, site / layout.Cols, site % layout.Cols));

    public void Print()
    {
        using var table = new ResultWriter(
            new StandardOutput(), ["sensor", "row", "col", "down_mm", "across_mm"], !Console.IsOutputRedirected);
        foreach (var (number, row, col) in Sensors)
        {
            table.Row(number, row, col, Mm(row), Mm(col));
        }

        table.Commit();
    }

    /// <summary>The sensors, to scale, on each cell's peak in training.</summary>
    public void Draw(Plot plot, double[] peaks)
    {
        var grid = new double[layout.Rows, layout.Cols];
        Buffer.BlockCopy(peaks, 0, grid, 0, Buffer.ByteLength(peaks));
        var map = plot.Add.Heatmap(grid);
        map.Colormap = new ScottPlot.Colormaps.Blues().Reversed();
        map.Rectangle = new CoordinateRect(-0.5, layout.Cols - 0.5, -0.5, layout.Rows - 0.5);
        plot.Add.ColorBar(map).Label = "peak in training";
        var half = layout.Side / 2.0;
        foreach (var (number, row, col) in Sensors)
        {
            var sensor = plot.Add.Rectangle(col - half, col + half, row - half, row + half);
            (sensor.FillColor, sensor.LineColor) = (Colors.OrangeRed, Colors.Black);
            sensor.LegendText = $"{number}: row {row}, column {col}"
                + (cellMm is null ? "" : $" ({Mm(row)} mm down, {Mm(col)} mm across)");
            var label = plot.Add.Text($" {number}", col + half, row);
            (label.LabelFontSize, label.LabelBold, label.LabelAlignment) = (LabelPx, true, Alignment.MiddleLeft);
            label.LabelBackgroundColor = Colors.White.WithOpacity(0.7);
        }

        plot.Title($"{layout.Sites.Length} sensors of {layout.Side}x{layout.Side} cells, "
            + $"on a grid of {layout.Rows}x{layout.Cols}");
        plot.XLabel(cellMm is null ? "column" : $"column ({cellMm} mm each, from the middle of the first)");
        plot.YLabel("row");
        plot.ShowLegend(Edge.Right);
        plot.Axes.SetLimits(-0.5, layout.Cols - 0.5, layout.Rows - 0.5, -0.5);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    private double? Mm(int cells) => cellMm is { } pitch ? Math.Round(cells * pitch, 1) : null;
}
