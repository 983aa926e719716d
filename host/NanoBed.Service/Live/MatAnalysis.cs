using NanoBed.Analysis.Calibration;
using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Analysis.Posture;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;

namespace NanoBed.Service.Live;

/// <summary>
/// Follows a resistive mat of one shape and rate: its image, breathing, posture and load. From a few listed sites it
/// gives the image alone, because a model draws what it was taught, whatever lies on the sensors.
/// </summary>
internal sealed class MatAnalysis
{
    private const int MaxCells = 128 * 128;
    private const long JudgeEveryUs = 2_000_000;
    private const int WaveS = 30;

    // The device's own rule: a person loads this share of the cells, and a frame with nothing in it is from no mat.
    private const double PersonShare = 0.12;
    private const double ConnectedCounts = 8;

    private readonly (int Rows, int Cols, long PeriodUs) _form;
    private readonly double[] _sampled;
    private readonly double[] _image;
    private readonly MatTracker _tracker;
    private readonly BreathingWave _wave;
    private readonly BreathingRate _rate = new();
    private readonly PostureClassifier _classifier;
    private readonly LoadTimer _timer;
    private readonly RecentValues _waves;
    private readonly RecentValues _totals;
    private readonly SiteImage? _sites;
    private long _judgedUs = -JudgeEveryUs;
    private bool _hasImage = true;

    public MatAnalysis(MatFrameDecoder first)
    {
        var (rows, cols, _) = _form = (first.Rows, first.Cols, first.PeriodUs);
        (_sampled, _image) = (new double[rows * cols], new double[rows * cols]);
        _sites = first.IsListed ? new SiteImage() : null;
        _tracker = new MatTracker(rows, cols);
        _wave = new BreathingWave(rows, cols);
        _classifier = new PostureClassifier(rows, cols);
        _timer = new LoadTimer(rows, cols);
        _waves = new RecentValues(1e6 / first.PeriodUs, WaveS);
        _totals = new RecentValues(1e6 / first.PeriodUs, WaveS);
    }

    public long LastUs { get; private set; } = -1;

    public long PeriodUs => _form.PeriodUs;

    /// <summary>From the device: 0 for frames that are not ADC counts.</summary>
    public int Gain { get; set; }

    public int LoadedCounts { get; set; } = SettingRules.Default(Setting.MatLoadedCounts);

    public MatCalibration Calibration { get; set; } = new();

    public SensorModel? Model { get; set; }

    public bool ReadsSites => _sites is not null;

    /// <summary>The load as a multiple of the least that counts as a person; null when the mat cannot tell.</summary>
    public double? LoadRatio { get; private set; }

    public BodyPosture Posture { get; private set; }

    public RateView? Breathing { get; private set; }

    public bool IsMoving { get; private set; }

    public Waveform? BreathingWave => ReadsSites ? null : _waves.ToWaveform();

    public LoadedRegions Regions => ReadsSites
        ? LoadedRegions.None
        : new(_timer.RegionCols, string.Concat(_timer.LoadedS.Select(loadedS => loadedS > 0 ? '1' : '0')));

    public static bool Accepts(MatFrameDecoder frame) => frame.Rows * frame.Cols <= MaxCells;

    public bool Continues(MatFrameDecoder frame) =>
        _form == (frame.Rows, frame.Cols, frame.PeriodUs) && ReadsSites == frame.IsListed;

    public void Take(MatFrameDecoder frame, long timeUs)
    {
        if (timeUs <= LastUs)
        {
            return;
        }

        var missedS = LastUs < 0 ? 0 : (timeUs - LastUs - (1.4 * PeriodUs)) / 1e6;
        _waves.AddGap(missedS);
        _totals.AddGap(missedS);
        LastUs = timeUs;
        MatCells.Fill(frame, _sampled);
        if (_sites is not null)
        {
            _hasImage = _sites.Recover(Model, frame, followsLast: missedS <= 0, _sampled, _image);
            _totals.Add(_hasImage ? Pressures().Sum() : double.NaN);
            return;
        }

        IsMoving = _tracker.Update(_sampled, _image) == FrameKind.Moving;
        var wave = _wave.Update(timeUs / 1e6, _sampled);
        _rate.Add(timeUs / 1e6, wave, _wave.Restarted);
        _waves.Add(wave);
        _totals.Add(Pressures().Sum());
        if (timeUs - _judgedUs >= JudgeEveryUs)
        {
            Judge(_judgedUs = timeUs);
        }
    }

    /// <summary>The image with the divider undone and no calibration: what a tare records.</summary>
    public double[] LinearCounts()
    {
        double[] counts = [.. _image];
        MatDivider.Linearise(counts, _form.Cols, Gain);
        return counts;
    }

    /// <summary>Null for listed sites: a few cells cannot weigh a load.</summary>
    public MatReading? Reading() =>
        ReadsSites ? null : MatReading.Of(new(MatKind.Resistive, _form.Rows, _form.Cols, Gain), LastUs, _image);

    /// <summary>Null for listed sites that have no model.</summary>
    public ImageView? View()
    {
        if (!_hasImage)
        {
            return null;
        }

        var pressures = Pressures();
        var measures = ImageMeasures.Of(pressures, _form.Rows, _form.Cols);
        var hasLoad = (ReadsSites ? _image.Max() > LoadedCounts : Posture != BodyPosture.Empty)
            && double.IsFinite(measures.CentreRow);
        var isWholeCounts = Calibration.KPaPerCount is null && Gain > 0;
        return new ImageView(
            _form.Rows,
            _form.Cols,
            Calibration.Unit,
            IsTared: Calibration.TareCounts?.Count == pressures.Length,
            Waveform.Shown(isWholeCounts ? pressures.Select(counts => Math.Round(counts)) : pressures),
            [.. Enumerable.Range(0, _sampled.Length).Where(cell => double.IsFinite(_sampled[cell]))],
            Math.Round(measures.Total, 1),
            Math.Round(measures.Peak, 1),
            hasLoad ? measures.ContactCells : 0,
            hasLoad ? Math.Round(measures.CentreRow, 1) : null,
            hasLoad ? Math.Round(measures.CentreCol, 1) : null,
            _totals.ToWaveform());
    }

    private double[] Pressures()
    {
        var pressures = LinearCounts();
        Calibration.Apply(pressures);
        return pressures;
    }

    private void Judge(long timeUs)
    {
        var posture = _classifier.Classify(_sampled, _image).Posture;
        LoadRatio = Gain == 0 ? posture switch { BodyPosture.Empty => 0, BodyPosture.Unknown => null, _ => 2 }
            : _image.Max() <= ConnectedCounts ? null
            : _image.Count(counts => counts > LoadedCounts) / (PersonShare * _image.Length);
        Posture = LoadRatio is null ? BodyPosture.Unknown : posture;
        _timer.Update(timeUs / 1e6, _image, occupied: Posture != BodyPosture.Empty && LoadRatio > 0);
        var estimate = _rate.Estimate();
        Breathing = RateView.Of(estimate.RateBpm, estimate.Quality, RateSource.Mat);
    }
}
