using NanoBed.Analysis.Calibration;
using NanoBed.Protocol;
using NanoBed.Service.Alerts;
using NanoBed.Service.Live;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Beds;

/// <summary>
/// One bed's life on the host: its packets go to the analysis at once and to the store soon after, and its alerts are
/// judged every second. It is not thread-safe; a lock or a grain makes the calls take turns.
/// </summary>
internal sealed class BedSession : IBed
{
    private const double StaleAfterS = 3;
    private const double SealAfterS = 5;

    private readonly string _id;
    private readonly BedServices _services;
    private readonly HostClock _clock;
    private readonly Ledger _ledger;
    private readonly BedWatch _watch;
    private readonly BedModel _model;
    private readonly SettingsRequests _requests = new();
    private LinkOpening? _link;
    private Intake? _intake;
    private BootAnalysis _analysis = new();
    private long _version;

    public BedSession(string id, BedServices services)
    {
        (_id, _services) = (id, services);
        _clock = new HostClock(services.Time);
        _ledger = new Ledger(services.Store.Database, id);
        _model = new BedModel(services.Store.Models, id);
        _watch = new BedWatch(id, services, _ledger);
    }

    private BedRecord Record => _services.Registry.Find(_id) ?? new BedRecord(_id, _id);

    /// <summary>The greater of the link's silence and, behind a backlog, the data's own age.</summary>
    private double? AgeS => _watch.Memory.HeardAt is { } heardAt
        ? Math.Max((_clock.Now - heardAt).TotalSeconds, _intake is null ? 0 : (_clock.Now - DataTime).TotalSeconds)
        : null;

    private DateTimeOffset DataTime => UnixTime.FromUs(_analysis.AnchorUs + _analysis.NowUs);

    private bool IsFresh => _intake is not null && AgeS < StaleAfterS + _analysis.QuietS;

    public async Task<Receipt> OpenAsync(LinkOpening opening)
    {
        await _watch.RecallAsync();
        ReadClock();
        var nowUs = UnixTime.ToUs(_clock.Now);
        if (_intake?.BootId != opening.BootId)
        {
            _intake?.Restarted(UnixTime.FromUs(nowUs - opening.DeviceTimeUs));
            EndBoot();
            var progress = await StoredProgressAsync(opening.BootId);
            _intake =
                new Intake(progress ?? new BootProgress(opening.BootId, 0, nowUs - opening.DeviceTimeUs), _ledger);
        }

        _link = opening;
        _intake.Clock.Greeted(opening.DeviceTimeUs, nowUs);
        return _requests.ReceiptFor(_intake.Durable, _analysis.Settings);
    }

    public Task<Receipt?> IngestAsync(Guid linkId, byte[] packets)
    {
        ReadClock();
        if (_link?.LinkId == linkId && packets.Length > 0)
        {
            Take(_intake!, packets);
        }

        Commit();
        return Task.FromResult(_link?.LinkId == linkId && _services.Registry.Find(_id) is not null
            ? _requests.ReceiptFor(_intake!.Durable, _analysis.Settings)
            : null);
    }

    public Task CloseAsync(Guid linkId)
    {
        if (_link?.LinkId == linkId)
        {
            _link = null;
            _intake?.Seal();
            Commit();
        }

        return Task.CompletedTask;
    }

    /// <summary>Called every second.</summary>
    public async Task TickAsync()
    {
        await _watch.RecallAsync();
        ReadClock();
        if ((_clock.Now - _watch.Memory.HeardAt)?.TotalSeconds >= SealAfterS)
        {
            _intake?.Seal();
        }

        _model.Follow(Record.Preferences.ModelHash);
        _watch.Judge(Record.Preferences.Alerts, CurrentFindings(), _clock.Now);
        Commit();
    }

    /// <summary>Stores what is left, as far as the store allows.</summary>
    public async Task StopAsync()
    {
        EndBoot();
        for (var attempt = 0; attempt < 3 && _ledger.IsBehind; attempt++)
        {
            Commit();
            await _ledger.Settled;
        }
    }

    public Task<BedStatus> StatusAsync() => Task.FromResult(Status());

    public Task<BedDetail> DetailAsync() => Task.FromResult(new BedDetail(
        Status(),
        _analysis.NowUs / 1e6,
        _analysis.View(),
        _analysis.Settings is { } settings ? _requests.View(settings) : null,
        BedViews.Stages(_analysis.Status)));

    public Task<string?> ChangeSettingsAsync(IReadOnlyDictionary<string, string> changes) => Task.FromResult(
        _link is not null && _analysis.Settings is { } inForce
            ? _requests.Ask(inForce, changes)
            : "The device is not connected, or has not yet said what its settings are.");

    public async Task<string?> TareAsync()
    {
        ReadClock();
        if (Tare.Refusal(_analysis, IsFresh) is { } refusal)
        {
            return refusal;
        }

        await _services.Registry.UpdateAsync(_id, Tare.Measure(_analysis));
        return null;
    }

    public Task<MatReading[]> ReadingsAsync()
    {
        ReadClock();
        MatReading?[] readings = IsFresh ? [_analysis.Mat?.Reading(), _analysis.Proximity?.Reading()] : [];
        return Task.FromResult(readings.OfType<MatReading>().ToArray());
    }

    public Task<bool> AcknowledgeAsync(string alertId)
    {
        ReadClock();
        var found = _watch.Alerts.Acknowledge(alertId, _clock.Now);
        Commit();
        return Task.FromResult(found);
    }

    private BedStatus Status()
    {
        ReadClock();
        var link = BedViews.Health(_link?.Kind, _analysis, _intake);
        return BedViews.Status(Record, _watch.Memory, _watch.Alerts.Standing, CurrentFindings(), link, _clock.Now) with
        {
            IsStale = !IsFresh,
            AgeS = AgeS is double ageS ? Math.Round(Math.Max(0, ageS), 1) : null,
            Version = _version,
            IsMicrophoneOn = _analysis.IsMicrophoneOn,
            WheezeBedId = Record.Preferences.WheezeBedId,
        };
    }

    private Findings CurrentFindings() => IsFresh ? _analysis.Findings() : Findings.Unknown;

    private void Take(Intake intake, byte[] packets)
    {
        _analysis.Calibration = Record.Preferences.MatCalibration;
        _analysis.Model = _model.Current;
        _analysis.ProximityCalibration = Record.Preferences.ProximityCalibration;
        _analysis.AnchorUs = intake.Clock.AnchorUs;
        var lostBefore = intake.LostPackets;
        var taken = 0;
        for (var offset = 0; offset < packets.Length;)
        {
            var packet = new Packet(packets, offset);
            offset += packet.Length;
            if (intake.Take(packet))
            {
                _analysis.Take(packet);
                taken++;
            }
        }

        intake.Clock.Arrived(_analysis.NowUs, UnixTime.ToUs(_clock.Now));
        _watch.Heard(_clock.Now, _analysis.Device);
        _services.Metrics.Count(taken, intake.LostPackets - lostBefore);
        _version++;
    }

    private void ReadClock()
    {
        if (_clock.Read() is { Ticks: not 0 } step)
        {
            _intake?.Seal();
            _intake?.Clock.StepBy((long)step.TotalMicroseconds);
            _analysis.AnchorUs += (long)step.TotalMicroseconds;
            _watch.ShiftBy(step);
        }
    }

    // A deleted bed's last seconds must not be written after it.
    private void Commit()
    {
        if (_services.Registry.Find(_id) is not null)
        {
            _ledger.Poll(_clock.Now, _watch.Storable, Settled);
        }
    }

    private void Settled(BootProgress boot, bool wasStored)
    {
        if (_intake?.BootId == boot.BootId && wasStored)
        {
            _intake.Durable = boot.NextSequence;
        }
        else if (_intake?.BootId == boot.BootId)
        {
            // The store knows better. The device reconnects, and resends from where the store stands.
            (_intake, _link) = (null, null);
        }
    }

    private void EndBoot()
    {
        _intake?.Seal();
        _analysis.Finish();
        (_intake, _link, _analysis) = (null, null, new BootAnalysis());
        _analysis.EpochEnded += epoch => _ledger.Next.Add(epoch);
        _analysis.EventFound += _watch.Saw;
    }

    private async Task<BootProgress?> StoredProgressAsync(uint bootId)
    {
        try
        {
            return await _services.Store.Packets.ProgressAsync(_id, bootId);
        }
        catch (StoreException)
        {
            // Live data matters more. If the store does know this boot, the first commit finds that out.
            return null;
        }
    }
}
