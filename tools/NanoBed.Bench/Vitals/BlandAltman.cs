using MathNet.Numerics.Statistics;
using ScottPlot;

namespace NanoBed.Bench.Vitals;

/// <summary>Draws each window's error against its rate, with the limits of agreement.</summary>
internal static class BlandAltman
{
    private const double LimitInDeviations = 1.96;
    private const int PanelWidthPx = 560;
    private const int HeightPx = 420;

    public static void Save(List<(string Title, Score Score)> agreements, string path)
    {
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        figure.AddPlots(agreements.Count);
        foreach (var ((title, score), panel) in agreements.Zip(figure.Subplots.GetPlots()))
        {
            var errors = score.Pairs.ConvertAll(pair => pair.Estimate - pair.Truth);
            var (bias, deviation) = errors.MeanStandardDeviation();
            var limit = LimitInDeviations * deviation;
            panel.Add.ScatterPoints(score.Pairs.ConvertAll(pair => (pair.Estimate + pair.Truth) / 2), errors);
            panel.Add.HorizontalLine(bias, 1, Colors.Black);
            panel.Add.HorizontalLine(bias - limit, 1, Colors.Black, LinePattern.Dashed);
            panel.Add.HorizontalLine(bias + limit, 1, Colors.Black, LinePattern.Dashed);
            panel.Title($"{title}: {bias:+0.00;-0.00} ± {limit:F2}");
            panel.XLabel("Mean of auto and reference");
            panel.YLabel("auto less reference");
        }

        figure.SavePng(path, agreements.Count * PanelWidthPx, HeightPx);
    }
}
