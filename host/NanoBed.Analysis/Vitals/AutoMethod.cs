using NanoBed.Analysis.Vitals.Heart;

namespace NanoBed.Analysis.Vitals;

/// <summary>Gathers a <see cref="VitalsMonitor"/>'s beats and breaths into consecutive windows.</summary>
internal sealed class AutoMethod : IRateMethod
{
    private readonly List<Cycle> _beats = [];
    private readonly List<Cycle> _breaths = [];
    private readonly double _windowS;
    private readonly Action<WindowRates> _report;
    private long _windows;

    public AutoMethod(double rateHz, int channels, double windowS, Action<WindowRates> report)
    {
        (_windowS, _report) = (windowS, report);
        Monitor = new VitalsMonitor(rateHz, channels);
        Monitor.BeatFound += _beats.Add;
        Monitor.BreathFound += _breaths.Add;
        Monitor.ReadingReady += reading => ReportUpTo(reading.TimeS - VitalsMonitor.LongestDelayS);
    }

    public VitalsMonitor Monitor { get; }

    public void Push(ReadOnlySpan<double> interleaved) => Monitor.Push(interleaved);

    public void Finish()
    {
        Monitor.Finish();
        ReportUpTo(Monitor.TimeS);
    }

    private void ReportUpTo(double timeS)
    {
        for (; (_windows + 1) * _windowS <= timeS; _windows++)
        {
            var (startS, endS) = (_windows * _windowS, (_windows + 1) * _windowS);
            var (heart, breathing) = (Rate.Of(_beats, startS, endS), Rate.Of(_breaths, startS, endS));
            _report(new WindowRates(startS, endS, heart?.PerMinute, breathing?.PerMinute)
            {
                HeartQuality = heart?.Quality,
                BreathingQuality = breathing?.Quality,
                RmssdMs = Variability.RmssdMs(_beats, startS, endS),
            });
            _beats.RemoveAll(beat => beat.EndS <= endS);
            _breaths.RemoveAll(breath => breath.EndS <= endS);
        }
    }
}
