namespace NanoBed.Formats;

/// <summary>Reads a source to its end, for input that is known to be short.</summary>
internal static class Sources
{
    private const int BlockSamples = 1024;

    /// <summary>One array for each channel.</summary>
    public static double[][] ReadAll(this ISignalSource source)
    {
        var channels = source.ChannelNames.Select(_ => new List<double>()).ToArray();
        var block = new double[BlockSamples * channels.Length];
        for (int count; (count = source.Read(block)) > 0;)
        {
            for (var i = 0; i < count * channels.Length; i++)
            {
                channels[i % channels.Length].Add(block[i]);
            }
        }

        return [.. channels.Select(channel => channel.ToArray())];
    }

    /// <summary>One array for each frame.</summary>
    public static List<double[]> ReadAll(this IFrameSource source)
    {
        var frames = new List<double[]>();
        var cells = new double[source.Rows * source.Cols];
        while (source.Read(cells, out _))
        {
            frames.Add([.. cells]);
        }

        return frames;
    }
}
