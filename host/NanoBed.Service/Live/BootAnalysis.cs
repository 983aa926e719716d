using NanoBed.Analysis.Calibration;
using NanoBed.Analysis.Events;
using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Posture;
using NanoBed.Analysis.Proximity;
using NanoBed.Protocol;

namespace NanoBed.Service.Live;

/// <summary>
/// Turns one boot's packets, in order, into findings, epochs and events. The live service and the replay of a stored
/// night both run it.
/// </summary>
internal sealed class BootAnalysis
{
    // How far a sensor's last packet may lie behind the newest of all before it counts as absent.
    private const long PiezoLagUs = 3_000_000;
    private const long ReportLagUs = 12_000_000;
    private const long EpochUs = Epoch.LengthS * 1_000_000L;
    private const double VacatedRatio = 0.6;

    private readonly MatFrameDecoder _decoder = new();
    private readonly TurnWatch _turns;
    private readonly SoundAnalysis _sounds;
    private PiezoAnalysis? _piezos;
    private MatAnalysis? _mat;
    private ProximityAnalysis? _proximity;
    private (VitalsReport Report, long TimeUs)? _reported;
    private bool _isLoaded;
    private long _epoch;

    public BootAnalysis()
    {
        _turns = new TurnWatch((startUs, endUs) => Raise(TimelineEventKind.Turn, startUs, endUs));
        _sounds = new SoundAnalysis((startUs, endUs) => Raise(TimelineEventKind.Wheeze, startUs, endUs));
    }

    public event Action<Epoch>? EpochEnded;

    public event Action<TimelineEvent>? EventFound;

    /// <summary>Unix time less device time.</summary>
    public long AnchorUs { get; set; }

    public MatCalibration Calibration { get; set; } = new();

    public SensorModel? Model { get; set; }

    public ProximityCalibration? ProximityCalibration { get; set; }

    /// <summary>The device time of the newest data.</summary>
    public long NowUs { get; private set; }

    public DeviceInfo? Device { get; set; }

    public StatusReport? Status { get; private set; }

    public SettingsReport? Settings { get; private set; }

    /// <summary>How long a healthy device may say nothing: only a mat by itself leaves long between packets.</summary>
    public double QuietS => Piezos is null && Mat is { } mat ? mat.PeriodUs / 1e6 : 0;

    /// <summary>By the device's last word, which stands while it is silent.</summary>
    public bool IsMicrophoneOn => _sounds.IsOn;

    public MatAnalysis? Mat => _mat is { } mat && NowUs - mat.LastUs <= PiezoLagUs + (3 * mat.PeriodUs) ? mat : null;

    public ProximityAnalysis? Proximity => _proximity is { } mat && NowUs - mat.LastUs <= PiezoLagUs ? mat : null;

    private PiezoAnalysis? Piezos => _piezos is { } piezos && NowUs - piezos.EndUs <= PiezoLagUs ? piezos : null;

    public void Take(Packet packet)
    {
        AdvanceTo(packet.TimeUs);
        _sounds.Take(packet);
        if (PiezoBlock.Read(packet) is { } block && PiezoAnalysis.Accepts(block))
        {
            TakePiezos(block, packet.TimeUs);
        }
        else if (_decoder.Decode(packet) && MatAnalysis.Accepts(_decoder))
        {
            TakeFrame(packet.TimeUs);
        }
        else if (ProximityBlock.Read(packet) is { } scans && ProximityAnalysis.Accepts(scans))
        {
            _proximity = _proximity?.Continues(scans) == true ? _proximity : new ProximityAnalysis(scans);
            _proximity.Take(scans, ProximityCalibration);
        }
        else
        {
            _reported = VitalsReport.Read(packet) is { } report ? (report, packet.TimeUs) : _reported;
            Device = DeviceInfo.Read(packet) ?? Device;
            Status = StatusReport.Read(packet) ?? Status;
            Settings = SettingsReport.Read(packet) ?? Settings;
        }
    }

    /// <summary>
    /// The piezos speak first, the mat adds posture and stands in for them, and last comes the device.
    /// </summary>
    public Findings Findings()
    {
        var findings = Piezos?.Findings() ?? FromLoad() ?? FromDevice() ?? Live.Findings.Unknown;
        var isOccupied = findings.Presence == Presence.Occupied;
        return findings with
        {
            Posture = findings.Presence == Presence.Empty ? BodyPosture.Empty
                : isOccupied && Mat?.Posture is { } posture and not BodyPosture.Empty ? posture
                : BodyPosture.Unknown,
        };
    }

    public SensorView View() => new(
        Mat?.View() ?? Proximity?.View(),
        Piezos?.BreathingWave ?? Mat?.BreathingWave ?? Proximity?.BreathingWave,
        Piezos?.HeartWave,
        [.. Piezos?.Traces ?? [], .. Proximity?.Traces ?? []]);

    /// <summary>Ends the boot, which completes the events under way.</summary>
    public void Finish()
    {
        _sounds.Finish();
        FinishPiezos();
    }

    private void FinishPiezos()
    {
        _piezos?.Finish();
        _piezos = null;
    }

    private Findings? FromLoad() => Mat is not { LoadRatio: not null } mat ? null : new Findings
    {
        Presence = _isLoaded ? Presence.Occupied : Presence.Empty,
        Breathing = _isLoaded ? mat.Breathing : null,
        IsMoving = _isLoaded && mat.IsMoving,
    };

    private Findings? FromDevice() => _reported is not var (report, timeUs) || NowUs - timeUs > ReportLagUs
        ? null
        : new Findings
        {
            Presence = report.Presence switch { 1 => Presence.Empty, 2 => Presence.Occupied, _ => Presence.Unknown },
            Heart = FromDevice(report.HeartRateDeciBpm, report.HeartQualityPercent),
            Breathing = Proximity is { } mat && report.Presence == (int)Vitals.Presence.Occupied
                ? mat.Breathing
                : FromDevice(report.BreathingRateDeciBpm, report.BreathingQualityPercent),
            IsMoving = report.IsMoving,
        };

    private static RateView? FromDevice(int deciBpm, int qualityPercent) =>
        RateView.Of(deciBpm / 10.0, Math.Min(1, qualityPercent / 100.0), RateSource.Device);

    private void TakePiezos(PiezoBlock block, long timeUs)
    {
        if (_piezos?.Continues(block, timeUs) != true)
        {
            FinishPiezos();
            _piezos = new PiezoAnalysis(block, timeUs, TakeEvent);
        }

        _piezos.LoadRatio = Mat?.LoadRatio;
        _piezos.Take(block, timeUs);
    }

    private void TakeFrame(long timeUs)
    {
        _mat = _mat?.Continues(_decoder) == true ? _mat : new MatAnalysis(_decoder);
        _mat.Gain = Device?.MatGain ?? 0;
        _mat.Calibration = Calibration;
        _mat.Model = Model;
        _mat.LoadedCounts = Settings?.Settings[Setting.MatLoadedCounts] ?? _mat.LoadedCounts;
        _mat.Take(_decoder, timeUs);
        _isLoaded = _mat.LoadRatio >= (_isLoaded ? VacatedRatio : 1);
        _turns.SawPosture(_mat.Posture, timeUs);
    }

    private void TakeEvent(BedEventKind kind, long startUs, long endUs)
    {
        if (kind == BedEventKind.Turn)
        {
            _turns.SawTurn(startUs, endUs);
        }
        else if (kind != BedEventKind.Empty)
        {
            Raise(kind == BedEventKind.Pause ? TimelineEventKind.Pause : TimelineEventKind.Movement, startUs, endUs);
        }
    }

    private void Raise(TimelineEventKind kind, long startUs, long endUs) =>
        EventFound?.Invoke(
            new TimelineEvent(kind, UnixTime.FromUs(AnchorUs + startUs), UnixTime.FromUs(AnchorUs + endUs)));

    /// <summary>An epoch gets the findings at its end, which look back over its half minute.</summary>
    private void AdvanceTo(long timeUs)
    {
        if (timeUs <= NowUs)
        {
            return;
        }

        var epoch = (AnchorUs + timeUs) / EpochUs;
        var leftUs = ((_epoch + 1) * EpochUs) - (AnchorUs + NowUs);
        if (epoch > _epoch && NowUs > 0 && leftUs is > -ReportLagUs and <= ReportLagUs)
        {
            var last = Findings();
            EpochEnded?.Invoke(new Epoch(
                UnixTime.FromUs(_epoch * EpochUs), last.Presence, last.Heart?.Bpm, last.Breathing?.Bpm, last.RmssdMs,
                last.Posture, last.Presence == Presence.Occupied && Mat is { } mat ? mat.Regions : LoadedRegions.None));
        }

        (_epoch, NowUs) = (epoch, timeUs);
    }
}
