using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Formats;

namespace NanoBed.Cli.Verbs;

/// <summary>What <c>vitals</c> and <c>events</c> both do with their input.</summary>
internal static class PiezoSignal
{
    private const double LowestRateHz = 2;
    private const int BlockSamples = 4096;

    /// <summary>Opens the signal, and names the channels taken for bed sensors if the user did not pick them.</summary>
    public static ISignalSource Open(InputFlags input, ParseResult parse)
    {
        var source = input.OpenSignal(parse);
        var names = source.ChannelNames;
        if (names.Count > 1 && input.Options(parse).Columns.Count == 0 && !IsFromDevice(input, parse))
        {
            Terminal.Say($"Reading {names.Count} channels as bed sensors: {string.Join(", ", names)}. "
                + "Pick some with --column.");
        }

        return source;
    }

    public static bool IsFromDevice(InputFlags input, ParseResult parse) =>
        input.Path(parse).EndsWith(".nbr", StringComparison.OrdinalIgnoreCase);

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
