using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Cli.Tests.Doctor;

internal static class Beds
{
    public static Room FaultyRoom { get; } = new()
    {
        Faults = new Dictionary<int, ChannelFault>
        {
            [2] = ChannelFault.Flat,
            [7] = ChannelFault.Clipped,
            [11] = ChannelFault.Unplugged,
        },
    };

    public static string[] FaultyRoomsFindings { get; } = ["piezo 2,dead", "piezo 7,clipping", "piezo 11,missing"];

    public static RigOptions Piezos(int seed = 1, LyingPosture posture = LyingPosture.Supine) =>
        new(new Sleeper(SleeperProfile.Varied(seed), NightScript.Still(3600, posture)), seed)
        {
            Settings = new DeviceSettings { [Setting.MatPoints] = 0 },
        };

    public static List<Packet> Record(RigOptions options, double durationS = 22)
    {
        using var rig = new BedRig(options);
        return [.. rig.Packets(durationS).Select(packet => packet.Copy())];
    }
}
