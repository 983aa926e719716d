using NanoBed.Analysis.Events;
using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals.Breathing;
using NanoBed.Analysis.Vitals.Heart;

namespace NanoBed.Analysis.Vitals;

/// <summary>
/// The <c>auto</c> method: turns a stream of piezo samples into readings, beats, breaths and events, in constant
/// memory. Times are seconds from the first sample. Not thread-safe; handlers run inside <see cref="Push"/>.
/// </summary>
internal sealed class VitalsMonitor
{
    public const int ReadingEveryS = 5;
    public const int BreathingWaveHz = SensorChannel.BreathRateHz;
    public const int HeartWaveHz = 50;

    /// <summary>Slower signals hold too little of a heartbeat, and are searched for breathing only.</summary>
    public const double LowestHeartRateHz = 40;

    /// <summary>No beat or breath is reported later than this after it happened.</summary>
    public const int LongestDelayS = BreathTracker.WindowS + 2 * ReadingEveryS;

    private const int ReadingWindowS = 30;
    private const int ShortestWindowS = 15;
    private const int StaleBeatS = 10;
    private const int StaleBreathS = 18;

    private readonly SensorChannel[] _channels;
    private readonly Resampler _resampler;
    private readonly HeartTracker _heart;
    private readonly BreathTracker _breathing;
    private readonly BedWatcher _bed;
    private readonly bool _seeksHeart;
    private int _samplesInSecond;

    public VitalsMonitor(double rateHz, int channels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rateHz);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        _seeksHeart = rateHz >= LowestHeartRateHz;
        _channels = [.. Enumerable.Range(0, channels).Select(_ => new SensorChannel())];
        _resampler = new Resampler(rateHz, SensorChannel.HeartRateHz, channels, Take);
        _heart = new HeartTracker(_channels, beat => BeatFound?.Invoke(beat));
        _breathing = new BreathTracker(_channels, breath => BreathFound?.Invoke(breath));
        _bed = new BedWatcher(_channels, bedEvent => EventCompleted?.Invoke(bedEvent));
    }

    /// <summary>Raised every <see cref="ReadingEveryS"/> seconds of signal.</summary>
    public event Action<VitalsReading>? ReadingReady;

    /// <summary>Raised when an event is over and certain, which is not always in the order of their starts.</summary>
    public event Action<BedEvent>? EventCompleted;

    public event Action<Cycle>? BeatFound;

    public event Action<Cycle>? BreathFound;

    /// <summary>
    /// The static load on the whole mat, as a multiple of the least load that counts as a person; null without a mat
    /// or its calibration. The bed is occupied from 1 up, and empty again under 0.6.
    /// </summary>
    public double? LoadRatio { get; set; }

    /// <summary>The whole seconds of signal taken so far.</summary>
    public long TimeS { get; private set; }

    public VitalsReading Latest { get; private set; } = new(0, null, null, null, Presence.Unknown, false);

    public Presence Presence => _bed.Presence.State;

    /// <summary>The empty bed, movement or pause that is under way, as of the last whole second.</summary>
    public IReadOnlyList<BedEvent> UnderWay => _bed.UnderWay(TimeS);

    /// <summary>Takes whole samples, channels interleaved, in any unit. NaN is a gap.</summary>
    public void Push(ReadOnlySpan<double> interleaved) => _resampler.Push(interleaved);

    /// <summary>Ends the stream: reports the last beats and breaths, and completes the events under way.</summary>
    public void Finish()
    {
        _resampler.Finish();
        if (_bed.StillFromS is { } stillFromS)
        {
            EndStretch(stillFromS, TimeS);
        }

        _bed.Conclude(TimeS, _breathing, last: true);
        foreach (var bedEvent in UnderWay)
        {
            EventCompleted?.Invoke(bedEvent);
        }
    }

    /// <summary>Up to a minute of the clearest channel's breathing, at <see cref="BreathingWaveHz"/>.</summary>
    public double[] BreathingWave(int seconds) =>
        Series.Detrend(_breathing.Lead.Breath.Last(seconds * BreathingWaveHz));

    /// <summary>Up to 20 s of the clearest channel's heartbeat, at <see cref="HeartWaveHz"/>.</summary>
    public double[] HeartWave(int seconds) =>
    [
        .. _heart.Lead.Heart.Last(seconds * SensorChannel.HeartRateHz)
            .Where((_, i) => i % (SensorChannel.HeartRateHz / HeartWaveHz) == 0),
    ];

    private void Take(ReadOnlySpan<double> sample)
    {
        for (var c = 0; c < sample.Length; c++)
        {
            _channels[c].Push(sample[c]);
        }

        if (++_samplesInSecond == SensorChannel.HeartRateHz)
        {
            _samplesInSecond = 0;
            EndSecond();
        }
    }

    private void EndSecond()
    {
        TimeS++;
        Array.ForEach(_channels, channel => channel.EndSecond());
        var wasStillFromS = _bed.StillFromS;
        _bed.Sense(TimeS, LoadRatio);
        var due = TimeS % ReadingEveryS == 0;
        if (wasStillFromS is { } endedFromS && _bed.StillFromS is null)
        {
            EndStretch(endedFromS, TimeS - 1);
        }
        else if (due && _bed.StillFromS is { } stillFromS)
        {
            Analyse(stillFromS, TimeS);
        }

        _bed.Conclude(TimeS, _breathing, last: false);
        if (due)
        {
            Latest = Read();
            ReadingReady?.Invoke(Latest);
        }
    }

    private void EndStretch(long fromS, long toS)
    {
        Analyse(fromS, toS);
        _heart.Beats.Settle(double.PositiveInfinity);
        _breathing.Breaths.Settle(double.PositiveInfinity);
        _heart.Restart();
        _breathing.Restart();
    }

    private void Analyse(long fromS, long toS)
    {
        if (_bed.Loaded == false)
        {
            return;
        }

        // What the sensors felt before the bed was last left or entered is no sign of who is in it now.
        var presence = _bed.Presence;
        if (_bed.Loaded == true || presence.State == Presence.Empty)
        {
            fromS = Math.Max(fromS, (long)presence.SinceS);
        }

        var breathes = presence.State == Presence.Occupied && _breathing.IsEstablished(toS);
        if (_seeksHeart && _heart.Analyse(fromS, toS, breathes) is { } beats)
        {
            presence.SawHeart(_heart.Lead, beats.FromS, beats.ToS);
        }

        var vouched = presence.State == Presence.Occupied || _heart.FeelsPulse;
        if (_breathing.Analyse(fromS, toS, vouched, _heart.PeriodS(toS), _bed.LatestPause(toS)) is { } breaths)
        {
            presence.SawBreathing(_breathing.Lead, breaths.FromS, breaths.ToS);
        }

        presence.InDoubt = _heart.FeelsPulse || _breathing.InDoubt;
    }

    private VitalsReading Read()
    {
        var (state, fromLoad) = (_bed.Presence.State, _bed.Loaded is not null);
        if (state != Presence.Occupied)
        {
            return new VitalsReading(TimeS, null, null, null, state, fromLoad);
        }

        var paused = UnderWay.Any(bedEvent => bedEvent.Kind == BedEventKind.Pause);
        var heart = Current(_heart.Beats, StaleBeatS);
        var breathing = paused ? null : Current(_breathing.Breaths, StaleBreathS);
        var rmssdMs = heart is null ? null : Variability.RmssdMs(_heart.Beats.Recent, TimeS - ReadingWindowS, TimeS);
        return new VitalsReading(TimeS, heart, breathing, rmssdMs, state, fromLoad);
    }

    private Rate? Current(CycleLog log, int staleS) => TimeS - log.LastS > staleS
        ? null
        : Rate.Of(log.Recent, log.LastS - ReadingWindowS, log.LastS)
            ?? Rate.Of(log.Recent, log.LastS - ShortestWindowS, log.LastS);
}
