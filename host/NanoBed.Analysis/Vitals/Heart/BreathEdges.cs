using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Heart;

/// <summary>Sharp or clipped breaths jolt the heart band once or twice a breath, which can pass for a pulse.</summary>
internal static class BreathEdges
{
    private const int RateHz = SensorChannel.BreathRateHz;
    private const double ShortestBreathS = 1.3;

    // A heartbeat has a slow wave of its own, but never one this much larger than its jolt. A heart may also keep
    // to twice the breathing rate, so there only a very faint jolt is put down to the breath.
    private const double WaveOverOneJolt = 2.5;
    private const double WaveOverTwoJolts = 15;
    private const double LockedShare = 0.2;

    /// <summary>Whether every beat, or every second one, falls on the same point of a far larger, slow wave.</summary>
    public static bool Explain(IReadOnlyList<Cycle> beats, SensorChannel channel, long fromS, long toS)
    {
        var periodS = beats.Count < 2 ? 0 : beats.Average(beat => beat.LengthS);
        var jolts = periodS < ShortestBreathS ? 2 : 1;
        var ratio = Series.Rms(channel.BreathLevel.Slice(fromS, toS))
            / Series.Rms(channel.HeartLevel.Slice(fromS, toS));
        if (jolts * periodS < ShortestBreathS || ratio < (jolts == 1 ? WaveOverOneJolt : WaveOverTwoJolts))
        {
            return false;
        }

        var wave = channel.Breath.Slice(fromS * RateHz, toS * RateHz);
        double drift = 0, swing = 0;
        foreach (var (beat, next) in beats.Zip(beats.Skip(jolts - 1)))
        {
            var span = wave[(int)(beat.StartS * RateHz)..Math.Min(wave.Length, (int)(next.EndS * RateHz) + 1)];
            drift += Math.Abs(At(wave, next.EndS * RateHz) - At(wave, beat.StartS * RateHz));
            swing += span.Max() - span.Min();
        }

        return drift < LockedShare * swing;
    }

    private static double At(double[] wave, double position)
    {
        var before = Math.Min((int)position, wave.Length - 2);
        return double.Lerp(wave[before], wave[before + 1], position - before);
    }
}
