using ScottPlot;

namespace NanoBed.Cli.Common;

/// <summary>The font of every plot.</summary>
internal static class PlotFont
{
    public static void Install() => Fonts.Default = Fonts.Sans;
}
