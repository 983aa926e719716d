using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Service.Tests.Harness;

internal static class Sleepers
{
    public static Sleeper Living(NightScript script, double heartBpm = 64, double breathingBpm = 14) => new(
        SleeperProfile.Varied(1) with { HeartRateBpm = heartBpm, BreathingRateBpm = breathingBpm }, script);

    public static Sleeper Still(double durationS = 3600) => Living(NightScript.Still(durationS));

    public static RigOptions OnSmallBoard(this Sleeper sleeper) => new(sleeper) { Board = VirtualWard.SmallBoard };
}
