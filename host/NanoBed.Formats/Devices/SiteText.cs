using System.Globalization;
using NanoBed.Protocol;

namespace NanoBed.Formats.Devices;

/// <summary>The setting that lists a mat's sites, as text: "9:12 41:7" is ROW:COL for each, counted from 0.</summary>
internal static class SiteText
{
    public const string Key = "matSites";

    public static string Rule { get; } =
        $"{Key} takes up to {MatLayout.MaxSites} different cells within matRows x matCols, such as '9:12 41:7'";

    public static string Of(IEnumerable<int> cells, int cols) =>
        string.Join(' ', cells.Select(cell => $"{cell / cols}:{cell % cols}"));

    public static string Of(byte[] sites) =>
        string.Join(' ', sites.Chunk(SiteList.BytesPerSite).Select(site => $"{site[0]}:{site[1]}"));

    /// <summary>The sites in row-major order, or null if one is not ROW:COL.</summary>
    public static byte[]? Parse(string text)
    {
        var sites = new List<(byte Row, byte Col)>();
        foreach (var word in text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.Split(':') is not [var rowText, var colText]
                || !byte.TryParse(rowText, NumberStyles.None, CultureInfo.InvariantCulture, out var row)
                || !byte.TryParse(colText, NumberStyles.None, CultureInfo.InvariantCulture, out var col))
            {
                return null;
            }

            sites.Add((row, col));
        }

        return [.. sites.Order().SelectMany(site => new[] { site.Row, site.Col })];
    }
}
