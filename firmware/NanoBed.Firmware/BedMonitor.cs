using System.Collections;
using NanoBed.Firmware.Links;
using NanoBed.Firmware.Reports;
using NanoBed.Firmware.Storage;
using NanoBed.Protocol;

namespace NanoBed.Firmware;

/// <summary>The firmware: one thread that runs the stages in every 10 ms tick.</summary>
internal sealed class BedMonitor
{
    public const int FirmwareVersion = 1;

    // Timing every tick would cost more than the display does. A prime falls on every phase of the stages' cycles.
    private const int TimedEveryTicks = 13;

    private readonly Platform _platform;
    private readonly SettingsStore _store;
    private readonly SettingsReport _settings;
    private readonly Health _health;
    private readonly Reporter _reporter;
    private readonly LinkStage _link;
    private readonly ArrayList _allStages;
    private Stage[] _stages = new Stage[0];
    private long _tickUs;
    private int _ticksUntilTimed;

    public BedMonitor(BoardDescription board, Platform platform)
    {
        _platform = platform;
        _store = new SettingsStore(platform, board);
        _settings = new SettingsReport(_store.Load());
        var identityFile = platform.ReadFile(DeviceFiles.Identity);
        var identity = (identityFile is null ? null : DeviceIdentity.FromFile(identityFile))
            ?? DeviceIdentity.Anonymous();
        var info = new DeviceInfo
        {
            DeviceId = identity.DeviceId,
            BootId = platform.NewBootId(),
            FirmwareVersion = FirmwareVersion,
            IsSimulated = platform.IsSimulated,
            MatGain = board.MatGain,
        };

        Outbox = new Outbox(board.OutboxBytes);
        Uplink = new Uplink(platform.OpenTransport(identity), identity, info.BootId, Outbox, Readout);
        _health = new Health(platform, Outbox);
        _reporter = new Reporter(info, _settings, Readout, _health, Outbox);
        _link = new LinkStage(_reporter, Uplink, Outbox);
        _allStages = SensorStages.Open(board, platform, Outbox, Readout, _link);
        Configure();
        _tickUs = ((platform.NowUs() / Tick.PeriodUs) + 1) * Tick.PeriodUs;
    }

    public Readout Readout { get; } = new();

    public Outbox Outbox { get; }

    public Uplink Uplink { get; }

    /// <summary>Waits for the next tick and runs it. A board calls this for ever.</summary>
    public void RunTick()
    {
        var platform = _platform;
        platform.WaitUntil(_tickUs);
        var startUs = platform.NowUs();
        if (startUs - _tickUs >= Tick.PeriodUs)
        {
            Skip((int)((startUs - _tickUs) / Tick.PeriodUs));
        }

        var tickUs = _tickUs;
        if (--_ticksUntilTimed < 0)
        {
            RunTimed(tickUs, startUs);
        }
        else
        {
            foreach (var stage in _stages)
            {
                stage.Run(tickUs);
            }
        }

        _tickUs = tickUs + Tick.PeriodUs;
        if (_link.Request is not null)
        {
            ChangeSettings(_link.Request);
            _link.Request = null;
        }
    }

    private void RunTimed(long tickUs, long startUs)
    {
        _ticksUntilTimed = TimedEveryTicks - 1;
        _health.TimedTicks++;
        foreach (var stage in _stages)
        {
            stage.Run(tickUs);
            var spentUs = (int)(_platform.NowUs() - startUs);
            startUs += spentUs;
            stage.SpentUs += spentUs;
            if (spentUs > stage.WorstUs)
            {
                stage.WorstUs = spentUs;
            }
        }
    }

    private void Skip(int ticks)
    {
        _tickUs += (long)ticks * Tick.PeriodUs;
        _health.Report.MissedTicks += (uint)ticks;
        foreach (var stage in _stages)
        {
            stage.Skip(ticks);
        }
    }

    /// <summary>This writes to flash and allocates, so it may cost some ticks, which are counted as missed.</summary>
    private void ChangeSettings(Packet request)
    {
        var wanted = DeviceSettings.Read(request, 2);
        _settings.Request = request.Get16(0);
        _settings.Outcome = wanted is null ? SettingsReport.Malformed : _store.Save(wanted);
        if (_settings.Outcome == SettingsReport.Accepted)
        {
            _settings.Settings = wanted!;
            Configure();
        }

        _reporter.AnnounceSettings();
    }

    private void Configure()
    {
        var active = new ArrayList();
        foreach (Stage stage in _allStages)
        {
            if (stage.Configure(_settings.Settings))
            {
                active.Add(stage);
            }
        }

        _stages = new Stage[active.Count];
        for (var i = 0; i < _stages.Length; i++)
        {
            _stages[i] = (Stage)active[i]!;
        }

        _health.Stages = _stages;
    }
}
