using ScottPlot;

namespace NanoBed.Bench.FewSensors;

/// <summary>One figure's lines, printed as a table and, if wanted, drawn.</summary>
internal sealed class Curves(string title, string xLabel, IReadOnlyList<int> xs, string yLabel = "error (%)")
{
    private const int WidthPx = 900;
    private const int HeightPx = 600;

    private readonly List<(string Name, double[] Ys)> _lines = [];

    public double[] Add(string name, Func<int, double> yAt)
    {
        _lines.Add((name, [.. xs.Select(yAt)]));
        return _lines[^1].Ys;
    }

    public void Show(string? plotFolder)
    {
        MarkdownTable.Print(
            $"{title}: {yLabel}",
            [xLabel, .. xs.Select(x => $"{x}")],
            _lines.Select(line => line.Ys.Select(y => double.IsNaN(y) ? "" : $"{y:F1}").Prepend(line.Name)));
        if (plotFolder is null)
        {
            return;
        }

        using var plot = new Plot();
        foreach (var (name, ys) in _lines)
        {
            plot.Add.Scatter(xs.Select(x => (double)x).ToArray(), ys).LegendText = name;
        }

        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.ShowLegend(Edge.Right);
        Directory.CreateDirectory(plotFolder);
        plot.SavePng(Path.Combine(plotFolder, $"{title.ToLowerInvariant().Replace(' ', '-')}.png"), WidthPx, HeightPx);
    }
}
