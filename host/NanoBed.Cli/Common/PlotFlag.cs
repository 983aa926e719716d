using System.CommandLine;
using ScottPlot;

namespace NanoBed.Cli.Common;

/// <summary>--plot: a PNG picture of the result.</summary>
internal sealed class PlotFlag
{
    private const int WidthPx = 1200;
    private const int PanelHeightPx = 300;
    private const int MinHeightPx = 600;
    private const int LeftAxisPx = 80;

    private readonly Option<string> _path = new("--plot") { Description = "Draw the result.", HelpName = "FILE.png" };

    public PlotFlag(Command command)
    {
        // Checked before the work starts, which may take long.
        _path.Validators.Add(result =>
        {
            if (result.Tokens is not [{ Value: var path }])
            {
                return;
            }

            if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            {
                result.AddError($"--plot writes PNG, so its name must end in .png, unlike '{path}'.");
            }
        });
        command.Add(_path);
    }

    public bool IsWanted(ParseResult parse) => parse.GetValue(_path) is not null;

    /// <summary>Draws one panel, if --plot was given.</summary>
    public void Save(ParseResult parse, Action<Plot> draw) => Save(parse, 1, 1, panels => draw(panels[0]));

    /// <summary>Draws a grid of panels, row by row, if --plot was given. One column is left-aligned.</summary>
    public void Save(ParseResult parse, int rows, int cols, Action<Plot[]> draw)
    {
        if (parse.GetValue(_path) is not { } path)
        {
            return;
        }

        using var file = OutputFlag.Create(parse, path);
        PlotFont.Install();
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(rows, cols) };
        figure.AddPlots(rows * cols);
        var panels = figure.Subplots.GetPlots();
        draw(panels);
        if (cols == 1 && rows > 1)
        {
            Array.ForEach(panels, panel => panel.Axes.Left.MinimumSize = LeftAxisPx);
        }

        using var image = figure.Render(WidthPx, Math.Max(MinHeightPx, rows * PanelHeightPx));
        file.Stream.Write(image.GetImageBytes(ImageFormat.Png));
        file.Commit();
    }
}
