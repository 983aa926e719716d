using NanoBed.Analysis.Metrology;
using ScottPlot;

namespace NanoBed.Cli.Metrology;

/// <summary>The thesis's figures 21, 23, 26, 27 and 31 for one recording, and its tables as a picture.</summary>
internal static class MetrologyPlot
{
    public const int Rows = 3;
    public const int Cols = 2;

    private const int MostRisePoints = 2000;
    private const double LeastRiseMarginS = 2;

    private static readonly Color Own = Colors.C0;

    public static void Draw(
        Plot[] panels, LoadTrace trace, LoadOutline outline, WeightTest test, IReadOnlyList<ThesisMat> thesis)
    {
        DrawLoads(panels[0], outline, test);
        DrawRise(panels[1], trace, test);
        DrawWindows(panels[2], "Creep in each hour", test.LongLoad.HourlyCreep, test.LongLoad.Hours, test.Longest);
        DrawWindows(panels[3], "Drift in each minute", test.LongLoad.Drift, test.LongLoad.Minutes, test.Longest);
        DrawLine(panels[4], test);
        DrawComparison(panels[5], test, thesis);
    }

    private static void Label(Plot panel, string title, string x, string y)
    {
        panel.Title(title);
        panel.XLabel(x);
        panel.YLabel(y);
    }

    private static void Blank(Plot panel, string title)
    {
        panel.HideAxesAndGrid();
        panel.Add.Annotation($"{title}: not in this recording", Alignment.MiddleCenter)
            .LabelBackgroundColor = Colors.White;
    }

    private static void DrawLoads(Plot panel, LoadOutline outline, WeightTest test)
    {
        foreach (var (stretch, _, _) in test.Loadings)
        {
            panel.Add.HorizontalSpan(stretch.StartS / 60, stretch.EndS / 60, Colors.C1.WithAlpha(0.15));
        }

        double[] minutes = [.. outline.StartsS[..^1].Select(startS => (startS + (outline.BinS / 2)) / 60)];
        panel.Add.SignalXY(minutes, outline.Means, Own);
        Label(panel, $"Loads found: {test.Loadings.Count}", "Time (min)", "Total reading");
    }

    private static void DrawRise(Plot panel, LoadTrace trace, WeightTest test)
    {
        var (riseS, lowS, highS, _) = test.Rise;
        if (!test.Rise.IsKnown)
        {
            Blank(panel, "Rise time");
            return;
        }

        var marginS = Math.Max(LeastRiseMarginS, riseS / 2);
        var every = 1 + (int)((riseS + (2 * marginS)) * trace.RateHz / MostRisePoints);
        var shares = RiseTime.Shares(trace, lowS - marginS, highS + marginS, test.RiseLow, test.RiseHigh)
            .Where((_, index) => index % every == 0)
            .Select(sample => new Coordinates(sample.TimeS - lowS, 100 * sample.Load));
        panel.Add.ScatterLine(shares.ToArray(), Own);
        panel.Add.Marker(0, 100 * RiseTime.LowShare, color: Colors.C1);
        panel.Add.Marker(riseS, 100 * RiseTime.HighShare, color: Colors.C1);
        Label(panel, $"Rise time: {riseS:0.##} s", "Time (s)", "% of steady state");
    }

    private static void DrawWindows(Plot panel, string title, Figure mean, IReadOnlyList<Figure> windows, Stretch load)
    {
        if (!mean.IsKnown)
        {
            Blank(panel, title);
            return;
        }

        var points = windows.Where(window => window.IsKnown).Select(window =>
            new Coordinates((((window.FromS + window.ToS) / 2) - load.StartS) / LongLoad.HourS, window.Value));
        panel.Add.ScatterPoints(points.ToArray(), Own);
        panel.Add.HorizontalLine(0, 1, Colors.Gray);
        Label(panel, $"{title}: mean {mean.Value:G3}%", "Hours under load", "%");
    }

    private static void DrawLine(Plot panel, WeightTest test)
    {
        var measured = test.Loadings.Index().Where(each => double.IsFinite(each.Item.Level)).ToList();
        if (measured.Count < 2)
        {
            Blank(panel, "Repeatability and linearity");
            return;
        }

        var points = measured.ConvertAll(each =>
            new Coordinates(test.Line is null ? each.Index + 1 : each.Item.WeightKg, each.Item.Level));
        panel.Add.ScatterPoints(points, Own).MarkerSize = 8;
        if (test.Line is { } line)
        {
            var mostKg = points.Max(point => point.X);
            panel.Add.Line(0, line.Intercept, mostKg, line.Intercept + (line.SlopePerKg * mostKg)).Color = Colors.C1;
            Label(panel, $"Linearity: R² = {line.RSquared:F4}", "Weight (kg)", "Above baseline");
            return;
        }

        panel.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = true };
        var title = test.Variation.IsKnown ? $"Repeatability: CoV {test.Variation.Value:G3}%" : "Level of each load";
        Label(panel, title, "Load", "Above baseline");
    }

    private static void DrawComparison(Plot panel, WeightTest test, IReadOnlyList<ThesisMat> thesis)
    {
        const double Floor = 1e-3;
        const double Apart = 0.1;
        var own = new ThesisMat(
            "This mat",
            test.Rise.Value,
            test.LongLoad.TotalCreep.Value,
            test.LongLoad.Drift.Value,
            test.Variation.Value);
        foreach (var (index, mat) in thesis.Prepend(own).Index())
        {
            double[] values = [mat.RiseS, mat.CreepPercent, mat.DriftPercent, mat.VariationPercent];
            var points = values.Index().Where(value => double.IsFinite(value.Item)).Select(value => new Coordinates(
                value.Index + (Apart * (index - (thesis.Count / 2))),
                Math.Log10(Math.Max(Floor, Math.Abs(value.Item)))));
            var marks = panel.Add.ScatterPoints(points.ToArray());
            (marks.LegendText, marks.MarkerSize) = (mat.Name, index == 0 ? 14 : 8);
        }

        panel.Axes.Bottom.SetTicks([0, 1, 2, 3], ["Rise (s)", "Creep (%)", "Drift (%)", "CoV (%)"]);
        panel.Axes.Left.SetTicks([-3, -2, -1, 0, 1, 2, 3], ["0.001", "0.01", "0.1", "1", "10", "100", "1000"]);
        panel.Axes.SetLimits(-0.5, 4.4, -3.3, 3.3);
        panel.ShowLegend(Alignment.MiddleRight);
        panel.Title("Beside Selzler's mats (lower is better)");
    }
}
