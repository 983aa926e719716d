using NanoBed.Protocol;
using NanoBed.Vitals;

namespace NanoBed.Firmware.Proximity;

/// <summary>Presence and breathing for a board without piezos. Beside piezos it only tells them of a weight.</summary>
internal sealed class ProximityVitals(Readout readout)
{
    private const int SampleUs = 1_000_000 / BreathCounter.RateHz;
    private const int LongestGapUs = 3 * SampleUs;
    private const int DriftCountsPerPeriod = 5;

    private ProximityLoad _load = new(0, 0);
    private BreathCounter? _breaths;
    private bool _tellsLoad;
    private bool _isFastEnough;
    private bool _mayBeLoadedAtFloor;
    private int _breathingTotal;
    private int _loadedCounts;
    private int _periodS;
    private long _sum;
    private int _summed;
    private long _sampleDueUs;
    private long _reportDueUs;

    private bool IsLoaded => _load.MeanCounts > _loadedCounts;

    public void Configure(DeviceSettings settings)
    {
        var count = settings[Setting.ProximitySensors];
        var ledMa = settings[Setting.ProximityLedMa];

        // The floors are kept if they can be, since someone may be lying on the mat.
        if (count != _load.SensorCount || ledMa != _load.LedMa)
        {
            _load = new ProximityLoad(count, ledMa);
            _mayBeLoadedAtFloor = false;
            _breaths = null;
        }

        readout.StaticLoad = _tellsLoad ? Readout.NoMat : readout.StaticLoad;
        _tellsLoad = count > 0 && settings[Setting.MatPoints] == 0;

        // A setting that has no bearing on the rate leaves the period under way alone.
        _reportDueUs = _breaths is null || _periodS != settings[Setting.VitalsPeriodS] ? 0 : _reportDueUs;
        _breaths = count > 0 && settings[Setting.Piezos] == 0 ? _breaths ?? new BreathCounter() : null;
        _isFastEnough = settings[Setting.ProximityRateHz] >= BreathCounter.RateHz;
        _loadedCounts = settings[Setting.ProximityLoadedCounts];
        _periodS = settings[Setting.VitalsPeriodS];
    }

    public void Push(long timeUs, int[] counts)
    {
        _load.Push(counts);
        if (_tellsLoad)
        {
            // The mat is small, so no weight on it does not mean that the bed is empty.
            readout.StaticLoad = IsLoaded ? 1 : Readout.NoMat;
        }

        if (_breaths is null)
        {
            return;
        }

        if (_load.Live > 0)
        {
            Resample(_breaths, timeUs);
        }

        if (timeUs >= _reportDueUs)
        {
            if (_reportDueUs > 0)
            {
                Report(_breaths, timeUs);
            }

            _reportDueUs = timeUs + (1_000_000L * _periodS) - (Tick.PeriodUs / 2);
        }
    }

    private void Resample(BreathCounter breaths, long timeUs)
    {
        if (_summed == 0 || timeUs - _sampleDueUs > LongestGapUs || !_isFastEnough)
        {
            breaths.Restart();
            _sampleDueUs = timeUs + SampleUs - (Tick.PeriodUs / 2);
            _sum = _summed = 0;
        }

        if (timeUs >= _sampleDueUs)
        {
            for (; timeUs >= _sampleDueUs; _sampleDueUs += SampleUs)
            {
                breaths.Push((int)(_sum / _summed));
            }

            _sum = _summed = 0;
        }

        _sum += _load.Total;
        _summed++;
    }

    private void Report(BreathCounter breaths, long timeUs)
    {
        if (_load.Live == 0)
        {
            breaths.Restart();
        }

        breaths.Estimate();
        var report = readout.Vitals;
        report.PeriodS = _periodS;
        report.BreathingRateDeciBpm = breaths.RateDeciBpm;
        report.BreathingQualityPercent = breaths.QualityPercent;
        report.Presence = (int)Judge(breaths);
        report.IsMoving = breaths.HasMoved && report.Presence == (int)Presence.Occupied;
        breaths.HasMoved = false;
        readout.VitalsTimeUs = timeUs;
        readout.VitalsCount++;
    }

    private Presence Judge(BreathCounter breaths)
    {
        if (_load.Live == 0)
        {
            return Presence.Unknown;
        }

        if (breaths.RateDeciBpm > 0)
        {
            // Breathing without weight means that the floors were learnt under someone.
            _mayBeLoadedAtFloor = !IsLoaded;
            _breathingTotal = _load.Total;
        }

        if (IsLoaded || breaths.RateDeciBpm > 0)
        {
            return Presence.Occupied;
        }

        // Until that weight has been seen to go, stillness may be a pause in breathing.
        _mayBeLoadedAtFloor &= _breathingTotal - _load.Total <= _loadedCounts * _load.Live;
        if (_mayBeLoadedAtFloor || (_isFastEnough && !breaths.IsQuiet))
        {
            return Presence.Unknown;
        }

        _load.RaiseFloors(DriftCountsPerPeriod);
        return Presence.Empty;
    }
}
