using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace NanoBed.Analysis.Metrology;

internal readonly record struct LoadSample(double TimeS, double Load);

/// <summary>
/// A mat's total reading through time. What counts as loaded is known only at the end of a recording, so the totals
/// wait in a stream, which may be a file, and are read back a block at a time. Add every sample before reading any.
/// </summary>
internal sealed class LoadTrace(Stream store, double rateHz)
{
    private const int BlockSamples = 1024;
    private const double LeastCoverage = 0.5;

    public double RateHz => rateHz;

    public long Count { get; private set; }

    /// <summary>When the last sample's period ends.</summary>
    public double EndS { get; private set; }

    /// <summary>Times must ascend. A total that is not a number leaves a gap.</summary>
    public void Add(double timeS, double load)
    {
        if (double.IsFinite(load))
        {
            store.Write(MemoryMarshal.AsBytes([new LoadSample(timeS, load)]));
            (Count, EndS) = (Count + 1, timeS + (1 / rateHz));
        }
    }

    /// <summary>From the first time up to, but not at, the second.</summary>
    public IEnumerable<LoadSample> Between(double fromS, double toS)
    {
        var block = new LoadSample[BlockSamples];
        for (var first = IndexAt(fromS); first < Count; first += BlockSamples)
        {
            var count = (int)Math.Min(BlockSamples, Count - first);
            Read(first, block.AsSpan(0, count));
            for (var i = 0; i < count; i++)
            {
                if (block[i].TimeS >= toS)
                {
                    yield break;
                }

                yield return block[i];
            }
        }
    }

    /// <summary>Empty, with a mean of NaN, if most of the window is missing.</summary>
    public RunningStatistics Statistics(double fromS, double toS)
    {
        var window = new RunningStatistics(Between(fromS, toS).Select(sample => sample.Load));
        return window.Count >= LeastCoverage * (toS - fromS) * rateHz ? window : new RunningStatistics();
    }

    public double Mean(double fromS, double toS) => Statistics(fromS, toS).Mean;

    private long IndexAt(double timeS)
    {
        Span<LoadSample> probe = stackalloc LoadSample[1];
        var (low, high) = (0L, Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            Read(middle, probe);
            (low, high) = probe[0].TimeS < timeS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void Read(long index, Span<LoadSample> samples)
    {
        store.Position = index * Unsafe.SizeOf<LoadSample>();
        store.ReadExactly(MemoryMarshal.AsBytes(samples));
    }
}
