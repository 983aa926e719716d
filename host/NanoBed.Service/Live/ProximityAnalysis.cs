using NanoBed.Analysis.Calibration;
using NanoBed.Analysis.Posture;
using NanoBed.Analysis.Proximity;
using NanoBed.Protocol;

namespace NanoBed.Service.Live;

/// <summary>Follows a proximity mat of one size, rate and LED current: its image, traces and breathing.</summary>
internal sealed class ProximityAnalysis
{
    private const int MaxSensors = 64;
    private const long EstimateEveryUs = 2_000_000;
    private const int TraceS = 10;
    private const int WaveS = 30;

    // Scans come unevenly on a busy board, so they are drawn on this grid.
    private const int DrawnHz = 10;

    private readonly (int Sensors, int RateHz, int LedMa) _form;
    private readonly ProximityMonitor _monitor;
    private readonly RecentValues[] _traces;
    private readonly RecentValues _wave = new(DrawnHz, WaveS);
    private readonly RecentValues _totals = new(DrawnHz, WaveS);
    private long _estimatedUs;

    public ProximityAnalysis(ProximityBlock first)
    {
        _form = (first.SensorCount, first.RateHz, first.LedMa);
        _monitor = new ProximityMonitor(first.SensorCount);
        _traces = [.. Enumerable.Range(0, first.SensorCount).Select(_ => new RecentValues(DrawnHz, TraceS))];
    }

    public long LastUs { get; private set; } = -1;

    public RateView? Breathing { get; private set; }

    public Waveform BreathingWave => _wave.ToWaveform();

    public IEnumerable<Trace> Traces =>
        _traces.Select((trace, i) => new Trace($"Proximity {i + 1}", trace.ToWaveform()));

    private ProximityCalibration? Calibration => _monitor.CalibrationFor(_form.LedMa);

    public static bool Accepts(ProximityBlock block) => block is { SensorCount: <= MaxSensors, ScanCount: > 0 };

    public bool Continues(ProximityBlock block) => _form == (block.SensorCount, block.RateHz, block.LedMa);

    public void Take(ProximityBlock block, ProximityCalibration? calibration)
    {
        _monitor.Calibration = calibration;
        for (var scan = 0; scan < block.ScanCount; scan++)
        {
            if (block.TimeUs(scan) > LastUs)
            {
                _monitor.Add(block, scan);
                Draw(block.TimeUs(scan));
            }
        }

        if (LastUs - _estimatedUs >= EstimateEveryUs)
        {
            _estimatedUs = LastUs;
            var (rateBpm, quality) = _monitor.EstimateBreathing();
            Breathing = RateView.Of(rateBpm, quality, RateSource.Mat);
        }
    }

    /// <summary>The calibration with the last seconds' means as its baselines.</summary>
    public ProximityCalibration Tared()
    {
        double?[] baselines = [.. _traces.Select(trace => (double?)trace.ToWaveform().Values.Average())];

        // The scale belongs to the sum of certain sensors, and outlives a tare only if they are the same.
        var isSameMat =
            Calibration?.BaselineCounts.Zip(baselines).All(pair => pair.First is null == pair.Second is null);
        return new ProximityCalibration(_form.LedMa, baselines, isSameMat == true ? Calibration!.KPaPerCount : null);
    }

    public MatReading Reading() =>
        MatReading.Of(new(MatKind.Proximity, 1, _form.Sensors, LedMa: _form.LedMa), LastUs, _monitor.Counts);

    /// <summary>The sensors as a grid that is as near square as their count allows.</summary>
    public ImageView View()
    {
        var cols = (int)Math.Ceiling(Math.Sqrt(_form.Sensors));
        var rows = (_form.Sensors + cols - 1) / cols;
        double[] values = [.. Values(), .. Enumerable.Repeat(double.NaN, (rows * cols) - _form.Sensors)];
        var measures = ImageMeasures.Of([.. values.Select(value => double.IsFinite(value) ? value : 0)], rows, cols);
        return new ImageView(
            rows,
            cols,
            Calibration?.KPaPerCount is null ? "counts" : "kPa",
            IsTared: Calibration is not null,
            Waveform.Shown(values),
            [.. Enumerable.Range(0, values.Length).Where(sensor => double.IsFinite(values[sensor]))],
            Math.Round(measures.Total, 1),
            Math.Round(measures.Peak, 1),
            measures.ContactCells,
            CentreRow: null,
            CentreCol: null,
            _totals.ToWaveform());
    }

    private IEnumerable<double> Values() => Calibration is { } calibration
        ? _monitor.Pressures.Select(counts => Math.Max(0, counts) * calibration.SensorScale())
        : _monitor.Counts;

    private double Total() => Calibration switch
    {
        null => _monitor.Counts.Sum(),
        { KPaPerCount: null } => _monitor.TotalPressure,
        _ => _monitor.PressureKPa,
    };

    private void Draw(long timeUs)
    {
        const long StepUs = 1_000_000 / DrawnHz;
        var steps = LastUs < 0 ? 1 : Math.Min(DrawnHz * WaveS, (timeUs / StepUs) - (LastUs / StepUs));
        var isGap = LastUs >= 0 && timeUs - LastUs > EstimateEveryUs;
        LastUs = timeUs;
        for (var step = 1; step <= steps; step++)
        {
            var blank = isGap && step < steps ? double.NaN : 0;
            _wave.Add(blank + _monitor.BreathingWave);
            _totals.Add(blank + Total());
            for (var sensor = 0; sensor < _traces.Length; sensor++)
            {
                _traces[sensor].Add(blank + _monitor.Counts[sensor]);
            }
        }
    }
}
