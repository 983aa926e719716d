using NanoBed.Analysis.DeviceMethod;
using NanoBed.VirtualBed;

namespace NanoBed.Bench.DeviceRates;

/// <summary>Nights of nobody, on a lone channel with no mat, with the noise amplified to a sleeper's size.</summary>
internal static class EmptyBedTable
{
    private const int Hours = 8;
    private const int RateHz = 100;

    private static readonly int[] PeriodsS = [10, 30, 60];

    /// <summary>Each kind makes a signal, a function of time that is called once a tick.</summary>
    private static readonly (string Name, Func<Random, Func<double, double>> Create)[] Kinds =
    [
        ("White noise", random => _ => random.Gaussian()),
        ("Pink noise", random => Sum([.. new[] { 0.02, 0.08, 0.3, 1.3, 5, 20 }.Select(s => Rumble(random, s))])),
        ("Drift (brown noise)", random => Rumble(random, 100)),
        ("Rumble below 2 Hz", random => Rumble(random, 0.08)),
        ("Draught below 0.5 Hz", random => Resonance(random, 0.4, 0.7)),
        ("A floor ringing at 5 Hz", random => Resonance(random, 5, 5)),
        ("A floor ringing at 11 Hz", random => Resonance(random, 11, 10)),
        ("50 Hz hum", random => Tones(random, 49.97)),
        ("60 Hz hum, clipped", random => t => Math.Clamp(3 * Math.Sin(Math.Tau * 60.05 * t), -1, 1) + Hiss(random)),
        ("A motor at 7.3 Hz", random => Tones(random, 7.3)),
        ("Pumps at 1,940 and 2,004 rpm", random => Tones(random, 1940 / 60.0, 2004 / 60.0)),
        ("Tones at 5 and 6.07 Hz", random => Tones(random, 5, 6.07)),
        ("A knock every 0.83 s", random => t => Knock(t % 0.83) + Hiss(random)),
    ];

    public static void Print() => MarkdownTable.Print(
        $"Simulated: an empty bed, {Hours} h of each noise; windows with any reading",
        ["Noise", .. PeriodsS.Select(periodS => $"{periodS} s")],
        Kinds.Select(kind =>
        {
            var noise = kind.Create(new Random(1));
            var ticks = Enumerable.Range(0, Hours * 3600 * RateHz);
            double[] signal = [.. ticks.Select(tick => noise((double)tick / RateHz))];
            return PeriodsS.Select(periodS => $"{Readings(signal, periodS)}").Prepend(kind.Name);
        }));

    private static int Readings(double[] signal, int periodS)
    {
        var readings = 0;
        var method = new DeviceRateMethod(
            RateHz, 1, periodS, window => readings += (window.HeartBpm ?? window.BreathsPerMinute) is null ? 0 : 1);
        method.Push(signal);
        method.Finish();
        return readings;
    }

    private static double Hiss(Random random) => 0.1 * random.Gaussian();

    private static double Knock(double sinceS) => Math.Exp(-sinceS / 0.1) * Math.Sin(Math.Tau * 7 * sinceS);

    private static Func<double, double> Sum(Func<double, double>[] parts) => t => parts.Sum(part => part(t));

    private static Func<double, double> Tones(Random random, params double[] frequenciesHz) =>
        t => frequenciesHz.Sum(frequencyHz => Math.Sin(Math.Tau * frequencyHz * t)) + Hiss(random);

    private static Func<double, double> Rumble(Random random, double timeConstantS)
    {
        var (kept, value) = (Math.Exp(-1 / (timeConstantS * RateHz)), 0.0);
        return _ => value = (kept * value) + (Math.Sqrt(1 - (kept * kept)) * random.Gaussian());
    }

    private static Func<double, double> Resonance(Random random, double frequencyHz, double sharpness)
    {
        var (step, position, speed) = (2 * Math.Sin(Math.PI * frequencyHz / RateHz), 0.0, 0.0);
        return _ =>
        {
            speed += step * (random.Gaussian() - position - (speed / sharpness));
            return position += step * speed;
        };
    }
}
