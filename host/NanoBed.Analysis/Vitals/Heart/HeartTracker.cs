using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Heart;

/// <summary>Follows the heartbeat from one analysis to the next.</summary>
internal sealed class HeartTracker(SensorChannel[] channels, Action<Cycle> found)
{
    public const int WindowS = 20;

    private const int ShortestS = 8;
    private const int RevisedS = 5;

    // A rhythm that carries on at the rate just seen needs less evidence than one that appears from nowhere.
    private const double ContinuingEvidence = 0.65;
    private const double ContinuingWithinS = 30;
    private const double ContinuingRatio = 1.15;
    private const double JumpRatio = 1.4;
    private const double OctaveTolerance = 0.2;
    private const int OctaveWaitS = 60;

    // Noise does not come back to one rate, so a faint pulse that does is a hint of life.
    private const double PersistingRatio = 1.05;
    private const int PersistingAnalyses = 3;

    // Below this share of the breathing, the heart band holds only what leaks through the filters.
    private const double FaintestShare = 0.003;

    private readonly ChannelFusion _fusion = new([.. channels.Select(channel => channel.Heart)], BeatFinder.Find);
    private double _periodS;
    private double _lastPeriodS;
    private int _faintPulses;
    private double _convincedS = double.NegativeInfinity;

    public CycleLog Beats { get; } = new(found);

    public SensorChannel Lead => channels[_fusion.Lead];

    /// <summary>Whether something like a pulse keeps its rate, even if it is too faint to be reported.</summary>
    public bool FeelsPulse => _faintPulses >= PersistingAnalyses;

    public void Restart() => _fusion.Restart();

    /// <summary>Analyses the end of a still stretch.</summary>
    /// <param name="breathes">Whether someone is breathing there: only then is a faint heart believed.</param>
    /// <returns>When the first beat found in it came, or null if there is none.</returns>
    public double? Analyse(long stillFromS, long toS, bool breathes)
    {
        var fromS = Math.Max(stillFromS, toS - WindowS);
        if (toS - fromS < ShortestS)
        {
            return null;
        }

        var strengths = Array.ConvertAll(channels, channel =>
        {
            var level = Series.Median(channel.HeartLevel.Slice(fromS, toS));
            return level > FaintestShare * Series.Median(channel.BreathLevel.Slice(fromS, toS)) ? level : 0;
        });
        var vouched = breathes || toS - _convincedS <= ContinuingWithinS;
        var rhythm = _fusion.Analyse(
            fromS * SensorChannel.HeartRateHz, toS * SensorChannel.HeartRateHz, strengths, _ => vouched);
        rhythm = BreathEdges.Explain(rhythm.Cycles, Lead, fromS, toS) ? Rhythm.None : rhythm;
        var periodS = rhythm.Cycles.Count > 0 ? rhythm.Cycles.Average(cycle => cycle.LengthS) : double.NaN;
        var persists = rhythm.IsFaintPulse && Change(periodS, _lastPeriodS) < PersistingRatio;
        (_faintPulses, _lastPeriodS) = (persists ? _faintPulses + 1 : 0, periodS);
        if (!Accept(rhythm.Evidence, periodS, toS))
        {
            Beats.Settle(toS - WindowS);
            return null;
        }

        Beats.Add(rhythm.Cycles.Select(cycle => cycle.Shift(fromS)), toS - RevisedS);
        return fromS + rhythm.Cycles[0].StartS;
    }

    private static double Change(double periodS, double otherS) => Math.Max(periodS / otherS, otherS / periodS);

    private bool Accept(double evidence, double periodS, long nowS)
    {
        var change = Change(periodS, _periodS);
        var recent = nowS - _convincedS <= ContinuingWithinS;
        if (evidence < 1)
        {
            return recent && change < ContinuingRatio && evidence >= ContinuingEvidence;
        }

        // A sudden half or double is likelier a miscount than a heart. A real one outlasts the wait.
        if (nowS - _convincedS < (Math.Abs(change - 2) < OctaveTolerance ? OctaveWaitS : WindowS) && change > JumpRatio)
        {
            return false;
        }

        (_periodS, _convincedS) = (periodS, nowS);
        return true;
    }
}
