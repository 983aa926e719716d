using System.Globalization;
using System.IO.Compression;

namespace NanoBed.Formats;

/// <summary>The one way in: opens a file, or standard input for "-".</summary>
internal static class Inputs
{
    public static ISignalSource OpenSignal(string path, InputOptions? options = null)
    {
        options ??= new InputOptions();
        var lines = Lines(path).ToList();
        var names = lines[0];
        var rows = lines.Skip(1).Select(Numbers).ToList();
        var timed = names[0] == "time_s";
        var rateHz = timed
            ? Math.Round((rows.Count - 1) / (rows[^1][0] - rows[0][0]), 3)
            : options.RateHz ?? throw new InputException($"{path} has no time column. Give --rate HZ.");
        var picked = Enumerable.Range(0, names.Length).Skip(timed ? 1 : 0)
            .Where(i => options.Columns.Count == 0 || options.Columns.Contains(names[i])).ToArray();
        return new Signal(
            rateHz, [.. picked.Select(i => names[i])], [.. rows.SelectMany(row => picked.Select(i => row[i]))]);
    }

    public static IFrameSource OpenFrames(string path, InputOptions? options = null) => new Frames(
        options?.Shape ?? throw new InputException($"{path} does not give its shape. Give --shape ROWSxCOLS."),
        options.RateHz ?? 1,
        Lines(path).Select(Numbers).GetEnumerator());

    private static double[] Numbers(string[] cells) =>
        [.. cells.Select(cell => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture))];

    private static IEnumerable<string[]> Lines(string path)
    {
        var stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        using var reader = new StreamReader(
            path.EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(stream, CompressionMode.Decompress)
                : stream);
        while (reader.ReadLine() is { } line)
        {
            yield return line.Split(',', '\t');
        }
    }

    private sealed record Signal(double RateHz, IReadOnlyList<string> ChannelNames, double[] Values) : ISignalSource
    {
        private int _next;

        public int Read(Span<double> interleaved)
        {
            var count = Math.Min(interleaved.Length, Values.Length - _next) / ChannelNames.Count;
            Values.AsSpan(_next, count * ChannelNames.Count).CopyTo(interleaved);
            _next += count * ChannelNames.Count;
            return count;
        }

        public void Dispose()
        {
        }
    }

    private sealed record Frames(FrameShape Shape, double RateHz, IEnumerator<double[]> Lines) : IFrameSource
    {
        private int _next;

        public int Rows => Shape.Rows;

        public int Cols => Shape.Cols;

        public bool Read(Span<double> cells, out double timeS)
        {
            timeS = _next++ / RateHz;
            if (!Lines.MoveNext())
            {
                return false;
            }

            Lines.Current.AsSpan(0, Shape.Cells).CopyTo(cells);
            return true;
        }

        public void Dispose() => Lines.Dispose();
    }
}
