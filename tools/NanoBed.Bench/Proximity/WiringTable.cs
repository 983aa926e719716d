using NanoBed.Checker.Counting;
using NanoBed.Firmware;
using NanoBed.Firmware.Proximity;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Bench.Proximity;

/// <summary>The cost of a scan of 16 sensors in each wiring, when 50 a second are asked for.</summary>
internal static class WiringTable
{
    private const int Sensors = 16;
    private const int RateHz = 50;
    private const double DurationS = 20;

    public static void Print() => MarkdownTable.Print(
        "One scan of 16 sensors",
        ["Wiring", "Transfers", "Bytes", "Bus and calls, ms", "IL instructions", "Scans a second", "Allocations"],
        Enum.GetValues<ProximityWiring>().Select(wiring => Row((int)wiring).Prepend($"{wiring}")));

    private static string[] Row(int wiring) => Meter.Run<string[]>(meter =>
    {
        var board = new BoardDescription
        {
            ProximityCount = Sensors,
            ProximityWiring = (ProximityWiring)wiring,
            ProximityPins = [0, 1],
            OutboxBytes = RigOptions.ProximityBoard.OutboxBytes,
        };
        var settings = board.DefaultSettings();
        settings[Setting.ProximityRateHz] = RateHz;
        var sleeper = new Sleeper(SleeperProfile.Varied(1), NightScript.Still(3 * DurationS));
        using var rig = new BedRig(new RigOptions(sleeper) { Board = board, Settings = settings });
        rig.RunFor(DurationS / 2);

        var bus = rig.Board.I2c.Bus(board.ProximityBus);
        var (transfers, bytes) = (bus.Transfers, bus.BytesRead + bus.BytesWritten);
        meter.Reset();
        rig.RunFor(DurationS);
        var (instructions, allocations) = (meter.Instructions, meter.Allocations);
        (transfers, bytes) = (bus.Transfers - transfers, bus.BytesRead + bus.BytesWritten - bytes);

        var packets = rig.Packets(DurationS).Select(packet => packet.Copy()).ToList();
        double scans = packets.Sum(packet => ProximityBlock.Read(packet)?.ScanCount ?? 0);
        var tickUs = packets.Select(StatusReport.Read).Last(status => status is not null)!.MeanUs[(int)StageId.Proximity];
        return
        [
            $"{transfers / scans:0}", $"{bytes / scans:0}", $"{tickUs * Tick.RateHz * DurationS / scans / 1000:0.0}",
            $"{instructions / scans:N0}", $"{scans / DurationS:0}", $"{allocations}",
        ];
    });
}
