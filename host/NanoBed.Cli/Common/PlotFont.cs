using System.Runtime.Loader;
using ScottPlot;
using SkiaSharp;

namespace NanoBed.Cli.Common;

/// <summary>Inter (SIL Open Font License), built in, so that plots look the same on a machine with no fonts.</summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Name = "Inter";

    private readonly SKTypeface _regular;
    private readonly SKTypeface _bold;

    private PlotFont()
    {
        using var package = typeof(PlotFont).Assembly.GetManifestResourceStream("PlotFonts")!;
        using var archive = AssemblyLoadContext.Default.LoadFromStream(package)
            .GetManifestResourceStream("!AvaloniaResources")!;
        _regular = Extract(archive, "/Assets/Inter-Regular.ttf");
        _bold = Extract(archive, "/Assets/Inter-SemiBold.ttf");
    }

    /// <summary>Call it before making a plot.</summary>
    public static void Install()
    {
        if (!Fonts.FontResolvers.OfType<PlotFont>().Any())
        {
            Fonts.FontResolvers.Insert(0, new PlotFont());
            Fonts.Default = Name;
        }
    }

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        weight > FontWeight.Medium ? _bold : _regular;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => bold ? _bold : _regular;

    // The archive holds the length of its index, a version, a count, each file's name, offset and size, and the files.
    private static SKTypeface Extract(Stream archive, string path)
    {
        archive.Position = 0;
        using var reader = new BinaryReader(archive, System.Text.Encoding.UTF8, leaveOpen: true);
        var filesStart = sizeof(int) + reader.ReadInt32();
        archive.Position += 2 * sizeof(int);
        while (reader.ReadString() != path)
        {
            archive.Position += 2 * sizeof(int);
        }

        var (offset, size) = (reader.ReadInt32(), reader.ReadInt32());
        archive.Position = filesStart + offset;
        using var data = SKData.CreateCopy(reader.ReadBytes(size));
        return SKTypeface.FromData(data);
    }
}
