using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Bench.Vitals;

/// <summary>Counts the rates that each method gives for a night with nobody in bed, and no mat to say so.</summary>
internal static class EmptyBeds
{
    private const int Hours = 8;
    private const int WindowS = 30;
    private const int FaultyBedChannels = 4;

    private static readonly (string Name, Func<Signal> Make)[] Noises =
    [
        ("white noise", () => Bed(new Room { NoiseVolts = 0.1 })),
        ("mains hum", () => Bed(new Room { HumVolts = 0.5 })),
        ("building rumble", () => Bed(new Room { RumbleVolts = 0.2 })),
        ("drift", Drift),
        ("a motor at 1,450 rpm", () => Bed(new Room { Tones = [new Tone(1450 / 60.0, 0.3)] })),
        ("pumps at 1,940 and 2,004 rpm", () => Bed(Pumps(1940 / 60.0, 2004 / 60.0))),
        ("pumps at 7 and 8.07 Hz", () => Bed(Pumps(7, 8.07))),
        ("flat, clipped and unplugged channels", () => Bed(
            new Room { Faults = Enum.GetValues<ChannelFault>().ToDictionary(fault => (int)fault) }, FaultyBedChannels)),
    ];

    public static void Print() => MarkdownTable.Print(
        $"Windows with a rate in {Hours} h of a simulated empty bed, of {Hours * 3600 / WindowS}",
        ["Noise", "auto", "device", "smoothing"],
        Noises.Select(noise =>
        {
            var signal = noise.Make();
            RateMethodName[] methods = [RateMethodName.Auto, RateMethodName.Device, RateMethodName.Smoothing];
            return methods
                .Select(method => $"{signal.Rates(method, WindowS).Count(w => (w.HeartBpm ?? w.BreathsPerMinute) > 0)}")
                .Prepend(noise.Name);
        }));

    private static Room Pumps(double firstHz, double secondHz) =>
        new() { Tones = [new Tone(firstHz, 0.2), new Tone(secondHz, 0.2)] };

    private static Signal Bed(Room room, int channels = 1)
    {
        var nobody = new Sleeper(SleeperProfile.Varied(1), NightScript.Still(Hours * 3600, LyingPosture.Empty));
        return Signal.Simulate(nobody, room, channels, Hours * 3600, seed: 1);
    }

    /// <summary>A random walk behind an amplifier's coupling, which leaves it at the pace of slow breaths.</summary>
    private static Signal Drift()
    {
        const double CouplingHz = 0.1;
        var (random, walk) = (new Random(1), 0.0);
        var coupling = Butterworth.HighPass(2, CouplingHz, Signal.BedRateHz);
        var signal = Bed(new Room());
        foreach (ref var sample in signal.Interleaved.AsSpan())
        {
            sample += Math.Round(coupling.Next(walk += 10 * random.Gaussian()));
        }

        return signal;
    }
}
