namespace NanoBed.Service.Live;

/// <summary>Evenly spaced values that end at the present. A gap is null.</summary>
internal sealed record Waveform(double RateHz, IReadOnlyList<float?> Values)
{
    public static Waveform Of(double rateHz, IEnumerable<double> values) => new(rateHz, Shown(values));

    /// <summary>Values as the API gives them: to two decimals, with null for unknown.</summary>
    public static float?[] Shown(IEnumerable<double> values) =>
        [.. values.Select(value => double.IsFinite(value) ? (float?)Math.Round(value, 2) : null)];
}

/// <summary>A pressure image, row-major with the head at row 0.</summary>
/// <param name="Unit">"kPa" once the mat is calibrated, and "counts" until then.</param>
/// <param name="Values">Null for a sensor that does not answer.</param>
/// <param name="SampledCells">The cells that were read for this frame; the rest are reconstructed.</param>
/// <param name="CentreRow">The centre of pressure; null with no load.</param>
internal sealed record ImageView(
    int Rows,
    int Cols,
    string Unit,
    bool IsTared,
    IReadOnlyList<float?> Values,
    IReadOnlyList<int> SampledCells,
    double Total,
    double Peak,
    int ContactCells,
    double? CentreRow,
    double? CentreCol,
    Waveform TotalWave);

/// <summary>One sensor's recent raw counts.</summary>
internal sealed record Trace(string Name, Waveform Wave);

/// <summary>The pictures and waveforms of one moment. A part is null where the bed lacks that sensor.</summary>
internal sealed record SensorView(
    ImageView? Image, Waveform? Breathing, Waveform? Heartbeat, IReadOnlyList<Trace> Traces)
{
    public static SensorView None { get; } = new(null, null, null, []);
}
