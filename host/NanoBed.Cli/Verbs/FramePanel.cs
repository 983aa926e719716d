using ScottPlot;

namespace NanoBed.Cli.Verbs;

/// <summary>Draws a pressure image, with row 0 at the top.</summary>
internal static class FramePanel
{
    /// <summary>The top of a colour scale that one hot cell does not wash out.</summary>
    public static double ScaleTop(IEnumerable<double> cells)
    {
        var sorted = cells.Where(double.IsFinite).Order().ToArray();
        return sorted is [.., > 0] ? Math.Max(sorted[sorted.Length * 995 / 1000], sorted[^1] / 10) : 1;
    }

    /// <summary>A cell that is NaN is left grey.</summary>
    public static void Draw(Plot panel, string title, IReadOnlyList<double> cells, int cols, double top)
    {
        var grid = new double[cells.Count / cols, cols];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            grid[cell / cols, cell % cols] = Math.Clamp(cells[cell], 0, top);
        }

        var map = panel.Add.Heatmap(grid);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.ManualRange = new ScottPlot.Range(0, top);
        map.NaNCellColor = Colors.LightGray;
        panel.Add.ColorBar(map);
        panel.HideAxesAndGrid();
        panel.Title(title);
        panel.Axes.Title.IsVisible = true;
        panel.Axes.Margins(0, 0);
        panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
    }
}
