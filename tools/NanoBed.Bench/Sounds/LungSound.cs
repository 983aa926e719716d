using System.Globalization;
using NanoBed.Analysis.Sounds;
using NanoBed.Formats;

namespace NanoBed.Bench.Sounds;

/// <summary>One child's recording from SPRSound, with its physicians' labels.</summary>
/// <param name="IsForTuning">Every second child of each class, by file name. The others chose nothing.</param>
internal sealed record LungSound(
    bool HasWheeze, bool IsForTuning, double RateHz, double[] Samples, List<(double StartS, double EndS)> Stretches)
{
    public static List<LungSound> ReadAll(string data)
    {
        var folder = Path.Combine(data, "sound");
        return
        [
            .. File.ReadLines(Path.Combine(folder, "labels.csv")).Skip(1).Select(line => line.Split(','))
                .GroupBy(cells => cells[0])
                .OrderBy(rows => rows.Key, StringComparer.Ordinal)
                .GroupBy(rows => rows.First()[1] == "wheeze")
                .SelectMany(kind => kind.Select((rows, index) => Read(folder, rows, kind.Key, index % 2 == 0))),
        ];
    }

    public List<double[]> Blocks(int points, int seed, double highPassHz = SoundSampler.HighPassHz)
    {
        var blocks = new List<double[]>();
        var sampler =
            new SoundSampler(RateHz, points, block => blocks.Add(block.ToArray()), highPassHz) { Seed = seed };
        sampler.Push(Samples);
        sampler.Finish();
        return blocks;
    }

    /// <summary>The stretches are the labelled wheezes, or in a normal recording the labelled breaths.</summary>
    private static LungSound Read(string folder, IGrouping<string, string[]> rows, bool hasWheeze, bool isForTuning)
    {
        using var source = Inputs.OpenSignal(Path.Combine(folder, rows.Key));
        var stretches = rows
            .Where(cells => cells[2].StartsWith(hasWheeze ? "Wheeze" : "Normal", StringComparison.Ordinal))
            .Select(cells => (Seconds(cells[3]), Seconds(cells[4])));
        return new LungSound(hasWheeze, isForTuning, source.RateHz, source.ReadAll()[0], [.. stretches]);

        static double Seconds(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
