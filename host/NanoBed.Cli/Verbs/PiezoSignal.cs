using NanoBed.Formats;

namespace NanoBed.Cli.Verbs;

/// <summary>What <c>vitals</c> and <c>events</c> both do with their input.</summary>
internal static class PiezoSignal
{
    private const double LowestRateHz = 2;
    private const int BlockSamples = 4096;

    /// <summary>Hands the signal on in blocks, channels interleaved.</summary>
    /// <returns>Its length in seconds.</returns>
    public static double Feed(ISignalSource source, Action<ReadOnlySpan<double>> push)
    {
        if (source.RateHz < LowestRateHz)
        {
            throw new InputException(
                $"The signal has {source.RateHz:0.###} samples a second, and breathing needs at least {LowestRateHz}. "
                + "If that is not its rate, give the right one with --rate.");
        }

        var channels = source.ChannelNames.Count;
        var block = new double[BlockSamples * channels];
        long samples = 0;
        for (int read; (read = source.Read(block)) > 0; samples += read)
        {
            push(block.AsSpan(0, read * channels));
        }

        return samples / source.RateHz;
    }
}
