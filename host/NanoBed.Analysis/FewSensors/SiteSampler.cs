using NanoBed.Protocol;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Reads a layout's sensors from full frames, in any unit, through the device's own writer.</summary>
internal sealed class SiteSampler(SensorLayout layout, int periodUs)
{
    private readonly double[] _readings = new double[layout.Sites.Length];

    private readonly SiteFrameWriter
        _counts = new(layout.Rows, layout.Cols, layout.Sites, periodUs, CellEncoding.Counts12),
        _singles = new(layout.Rows, layout.Cols, layout.Sites, periodUs, CellEncoding.Single);

    /// <inheritdoc cref="Mat.FrameSampler.Sample"/>
    public PacketWriter Sample(ReadOnlySpan<double> frame, long timeUs, Span<double> sampled)
    {
        layout.Read(frame, _readings);
        var isCounts =
            Array.TrueForAll(_readings, value => value is >= 0 and <= MatLayout.MaxCount12 && double.IsInteger(value));
        var writer = isCounts ? _counts : _singles;
        writer.Begin(timeUs);
        sampled.Fill(double.NaN);
        foreach (var reading in _readings)
        {
            sampled[writer.NextCell()] = reading;
            writer.Put(isCounts ? (int)reading : BitConverter.SingleToInt32Bits((float)reading));
        }

        return writer.Packet;
    }
}
