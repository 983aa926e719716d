using NanoBed.Protocol;

namespace NanoBed.Analysis.Mat;

/// <summary>Reads full frames, in any unit, through the device's own writer.</summary>
internal sealed class FrameSampler(int rows, int cols, int points, SamplingPattern pattern, uint seed, int periodUs)
{
    // The schedule works in counts. Like an ADC's range, the gain moves only when the peak leaves these bounds.
    private const double LeastPeakCounts = 256;
    private const double MostPeakCounts = 16383;

    private readonly MatFrameWriter _writer = new(rows, cols, points, pattern, seed, periodUs, CellEncoding.Single);
    private double _countsPerUnit = 1;

    /// <summary>The frame's packet, ready to finish. It is valid until the next call.</summary>
    /// <param name="frame">Every cell; NaN where the mat has none.</param>
    /// <param name="timeUs">The packet's time.</param>
    /// <param name="sampled">Unless empty, receives the cells that were read, with NaN for the others.</param>
    public PacketWriter Sample(ReadOnlySpan<double> frame, long timeUs, Span<double> sampled = default)
    {
        var isCounts = ChooseRange(frame);
        _writer.UseEncoding(isCounts ? CellEncoding.Counts12 : CellEncoding.Single);
        _writer.Begin(timeUs);
        sampled.Fill(double.NaN);
        for (int cell; (cell = _writer.NextCell()) >= 0;)
        {
            var value = frame[cell];
            var load = value > 0 ? (int)Math.Min(value * _countsPerUnit, MostPeakCounts) : 0;
            _writer.Put(isCounts ? (int)value : BitConverter.SingleToInt32Bits((float)value), load);
            if (!sampled.IsEmpty)
            {
                sampled[cell] = value;
            }
        }

        return _writer.Packet;
    }

    /// <summary>Sets the gain, and says whether the frame fits in counts of 12 bits as it is.</summary>
    private bool ChooseRange(ReadOnlySpan<double> frame)
    {
        var (peak, isCounts) = (0.0, true);
        foreach (var value in frame)
        {
            peak = value > peak ? value : peak;
            isCounts &= value is >= 0 and <= MatLayout.MaxCount12 && double.IsInteger(value);
        }

        if (isCounts)
        {
            _countsPerUnit = 1;
        }
        else if (peak > 0 && peak * _countsPerUnit is < LeastPeakCounts or > MostPeakCounts)
        {
            _countsPerUnit = Math.Sqrt(LeastPeakCounts * MostPeakCounts) / peak;
        }

        return isCounts;
    }
}
