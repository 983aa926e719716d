using NanoBed.Analysis.Events;
using NanoBed.Analysis.Vitals;
using NanoBed.Protocol;

namespace NanoBed.Service.Live;

/// <summary>Feeds one unbroken run of piezo packets to the vitals monitor. Times are the device's.</summary>
internal sealed class PiezoAnalysis
{
    // A shorter gap is passed on as missing samples. After a longer one nothing from before is of use.
    private const long LongestGapUs = 60_000_000;
    private const int MaxChannels = 32;
    private const int TraceRateHz = 20;
    private const int TraceS = 10;
    private const int BreathingWaveS = 30;
    private const int HeartWaveS = 8;

    private readonly VitalsMonitor _monitor;
    private readonly RecentValues[] _traces;
    private readonly double[] _sample;
    private readonly double[] _traceSums;
    private readonly int _rateHz;
    private readonly int _samplesPerTracePoint;
    private readonly long _originUs;
    private long _samples;

    public PiezoAnalysis(PiezoBlock first, long timeUs, Action<BedEventKind, long, long> found)
    {
        (_rateHz, _originUs) = (first.RateHz, timeUs);
        _samplesPerTracePoint = Math.Max(1, _rateHz / TraceRateHz);
        _sample = new double[first.ChannelCount];
        _traceSums = new double[first.ChannelCount];
        _traces = [.. _sample.Select(_ => new RecentValues((double)_rateHz / _samplesPerTracePoint, TraceS))];
        _monitor = new VitalsMonitor(_rateHz, first.ChannelCount);
        _monitor.EventCompleted += item => found(item.Kind, TimeUs(item.StartS), TimeUs(item.EndS));
    }

    /// <summary>When the next sample is due.</summary>
    public long EndUs => _originUs + (_samples * 1_000_000 / _rateHz);

    public double? LoadRatio
    {
        set => _monitor.LoadRatio = value;
    }

    public Waveform BreathingWave => Waveform.Of(VitalsMonitor.BreathingWaveHz, _monitor.BreathingWave(BreathingWaveS));

    public Waveform HeartWave => Waveform.Of(VitalsMonitor.HeartWaveHz, _monitor.HeartWave(HeartWaveS));

    public IEnumerable<Trace> Traces => _traces.Select((trace, i) => new Trace($"Piezo {i + 1}", trace.ToWaveform()));

    /// <summary>Bounds what one device can make the host compute.</summary>
    public static bool Accepts(PiezoBlock block) =>
        block is { ChannelCount: <= MaxChannels, RateHz: >= 10 and <= 1000 };

    public bool Continues(PiezoBlock block, long timeUs) =>
        block.RateHz == _rateHz && block.ChannelCount == _sample.Length && Math.Abs(timeUs - EndUs) <= LongestGapUs;

    public void Take(PiezoBlock block, long timeUs)
    {
        var first = (long)Math.Round((timeUs - _originUs) * (_rateHz / 1e6));
        Array.Fill(_sample, double.NaN);
        while (_samples < first)
        {
            Push();
        }

        // Samples that were seen already, before a resend, are passed over.
        for (var sample = _samples - first; sample < block.SampleCount; sample++)
        {
            for (var channel = 0; channel < _sample.Length; channel++)
            {
                _sample[channel] = block.Count((int)sample, channel);
            }

            Push();
        }
    }

    public Findings Findings()
    {
        var (reading, underWay) = (_monitor.Latest, _monitor.UnderWay);
        var pause = underWay.Where(item => item.Kind == BedEventKind.Pause).Max(item => (double?)item.LengthS);
        return new Findings
        {
            Presence = reading.Presence,
            Heart = RateView.Of(reading.Heart?.PerMinute, reading.Heart?.Quality, RateSource.Piezos),
            Breathing = pause is null
                ? RateView.Of(reading.Breathing?.PerMinute, reading.Breathing?.Quality, RateSource.Piezos)
                : null,
            RmssdMs = reading.RmssdMs is { } rmssdMs ? Math.Round(rmssdMs, 1) : null,
            IsMoving = underWay.Any(item => item.Kind == BedEventKind.Movement),
            PauseS = pause,
        };
    }

    /// <summary>Ends the run, which completes the events under way.</summary>
    public void Finish() => _monitor.Finish();

    private long TimeUs(double timeS) => _originUs + (long)(timeS * 1e6);

    private void Push()
    {
        _monitor.Push(_sample);
        var isTracePoint = ++_samples % _samplesPerTracePoint == 0;
        for (var channel = 0; channel < _sample.Length; channel++)
        {
            _traceSums[channel] += _sample[channel];
            if (isTracePoint)
            {
                _traces[channel].Add(Math.Round(_traceSums[channel] / _samplesPerTracePoint));
                _traceSums[channel] = 0;
            }
        }
    }
}
