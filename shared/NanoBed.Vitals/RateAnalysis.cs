using NanoBed.Vitals.Bed;
using NanoBed.Vitals.Breathing;
using NanoBed.Vitals.Heart;

namespace NanoBed.Vitals;

/// <summary>Works out both rates in the free ticks of a slot's last frames, and checks one against the other.</summary>
internal sealed class RateAnalysis
{
    public const int Frames = 6;
    public const int StepsPerFrame = Timing.TicksPerFrame - 1 - BeatFinder.FrameSteps;

    // The heart's steps take the last frame but one, since the channel survey is dear in the last.
    private const int FirstHeartStep = (Frames - 2) * StepsPerFrame;
    private const int HeartSteps = BeatFinder.SummarySteps + 4;
    private const int LastStep = (Frames * StepsPerFrame) - 2;
    private const int BreathEffort = 6;
    private const int BreathSamplesToCome = (Frames * Timing.TicksPerFrame / BreathWave.TicksPerSample) - 1;

    // The beat band's level against the breathing wave's depth, each in its own units.
    private const int FaintBeatRatio = 9;
    private const int InaudibleBeatRatio = 100;
    private const int FaintBreathRatio = 4;

    // How near a multiple of the breathing rate a heart rate is taken for the breath's own ripple.
    private const int SecondHarmonicPercent = 12;
    private const int ThirdHarmonicPercent = 4;
    private const int DoubtfulQualityPercent = 72;

    private readonly ChannelListener _listener;
    private readonly HeartRateEstimator _heart;
    private readonly BreathFinder _breaths;
    private readonly BreathingRateEstimator _breathing;

    public RateAnalysis(ChannelListener listener, int periodSlots)
    {
        _listener = listener;
        _heart = new HeartRateEstimator(periodSlots);
        _breaths = new BreathFinder(listener.Wave, periodSlots);
        _breathing = new BreathingRateEstimator(_breaths, periodSlots);
    }

    public int HeartRateDeciBpm { get; private set; }

    public int BreathingRateDeciBpm { get; private set; }

    public int HeartQualityPercent => _heart.QualityPercent;

    public int BreathingQualityPercent => _breathing.QualityPercent;

    private bool BeatsAreFaint => _listener.Beats.Level < _listener.Wave.Depth / FaintBeatRatio;

    public void Step(int step)
    {
        if (step >= FirstHeartStep && step < FirstHeartStep + HeartSteps)
        {
            StepHeart(step - FirstHeartStep);
        }
        else if (step < LastStep)
        {
            if (step == 0)
            {
                _breaths.Begin(BreathSamplesToCome);
            }

            _breaths.Continue(BreathEffort);
        }
        else if (step == LastStep)
        {
            _breathing.Conclude(faint: _listener.Wave.Depth < _listener.Beats.Level / FaintBreathRatio);
            CrossCheck();
            _listener.Smoother.Adapt(BreathingRateDeciBpm);
        }
    }

    public void Describe(SlotEvidence evidence)
    {
        evidence.BeatLevel = _heart.IsBeating ? _listener.Beats.Level : 0;
        evidence.HasRate = HeartRateDeciBpm > 0 || BreathingRateDeciBpm > 0;
        evidence.IsAlive = (_heart.IsAlive && HeartRateDeciBpm > 0) || (_breathing.IsAlive && BreathingRateDeciBpm > 0);
    }

    public void Forget() => _heart.Forget();

    private static bool IsNear(int value, int target, int percent) =>
        100 * (value > target ? value - target : target - value) < target * percent;

    private void StepHeart(int step)
    {
        switch (step - BeatFinder.SummarySteps)
        {
            case < 0:
                _listener.Beats.StepSummary(step, _heart.Next);
                break;
            case 0:
                _heart.Admit();
                break;
            case 1:
                _heart.FindMedian();
                break;
            case 2:
                _heart.Pool();
                break;
            default:
                _heart.Conclude(BeatsAreFaint);
                break;
        }
    }

    /// <summary>Keeps a breath's sharp edges from showing as beats, and slow beats as breaths.</summary>
    private void CrossCheck()
    {
        var heart = _heart.RateDeciBpm;
        var breathing = _breathing.RateDeciBpm;
        var beatsLead = _listener.Beats.Level > _listener.Wave.Depth;
        HeartRateDeciBpm = beatsLead || !IsRipple(heart) ? heart : 0;
        BreathingRateDeciBpm = beatsLead && IsNear(heart, breathing, SecondHarmonicPercent) ? 0 : breathing;
    }

    private bool IsRipple(int heart)
    {
        // Even breaths that are too uneven to show have edges.
        var breaths = _breaths.Period.Count > 0 ? _breaths.Period : _breaths.Minute;
        var rate = breaths.Count > 0 ? breaths.RateDeciBpm : 0;
        var doubtful = BeatsAreFaint && _heart.QualityPercent < DoubtfulQualityPercent;
        return _listener.Beats.Level < _listener.Wave.Depth / InaudibleBeatRatio
            || heart < rate + (rate / 2)
            || IsNear(heart, 2 * rate, SecondHarmonicPercent)
            || (doubtful && IsNear(heart, 3 * rate, ThirdHarmonicPercent));
    }
}
