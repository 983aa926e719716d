using NanoBed.Checker.Counting;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Circuits;
using NanoBed.VirtualBed.Sleepers;
using NanoBed.Vitals;

namespace NanoBed.Bench.DeviceRates;

/// <summary>What 18 channels cost the interpreter, for the slowest and the fastest sleeper.</summary>
internal static class BudgetTable
{
    private const int Channels = 18;
    private const int DurationS = 300;

    public static void Print()
    {
        (int PeriodS, int HeartBpm, int Breaths)[] cases = [(10, 70, 15), (30, 70, 15), (60, 36, 6), (60, 180, 40)];
        MarkdownTable.Print(
            "Executed IL instructions, 18 channels",
            ["Period", "Heart, breathing", "A second", "Worst second", "Worst tick", "Heap bytes", "Allocations"],
            cases.Select(each => Measure(each.PeriodS, Record(each.HeartBpm, each.Breaths))
                .Select(figure => $"{figure:N0}")
                .Prepend($"{each.HeartBpm}, {each.Breaths}")
                .Prepend($"{each.PeriodS} s")));
    }

    private static int[][] Record(int heartBpm, int breaths)
    {
        var profile = SleeperProfile.Varied(1) with { HeartRateBpm = heartBpm, BreathingRateBpm = breaths };
        var sleeper = new Sleeper(profile, NightScript.Varied(1, DurationS, meanStayS: 100));
        var frontEnd = new PiezoFrontEnd(sleeper, new Room(), Channels, seed: 1);
        var ticks = new int[DurationS * Timing.TicksPerSecond][];
        for (var tick = 0; tick < ticks.Length; tick++)
        {
            frontEnd.ReadCounts((double)tick / Timing.TicksPerSecond, ticks[tick] = new int[Channels]);
        }

        return ticks;
    }

    private static long[] Measure(int periodS, int[][] ticks) => Meter.Run(meter =>
    {
        var device = new DeviceVitals(Channels, periodS);
        meter.Reset();
        var costs = Array.ConvertAll(ticks, counts =>
        {
            var before = meter.Instructions;
            device.Push(counts);
            return meter.Instructions - before;
        });
        var worstSecond = Enumerable.Range(0, costs.Length - Timing.TicksPerSecond)
            .Max(start => costs.Skip(start).Take(Timing.TicksPerSecond).Sum());
        return new[] { costs.Sum() / DurationS, worstSecond, costs.Max(), meter.HeapBytes(device), meter.Allocations };
    });
}
