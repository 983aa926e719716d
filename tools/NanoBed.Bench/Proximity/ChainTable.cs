using NanoBed.Firmware.Vcnl4020;
using NanoBed.VirtualBed.I2c;

namespace NanoBed.Bench.Proximity;

/// <summary>The enable chain's efficiency, counted on the bus, beside Selzler's formula.</summary>
internal static class ChainTable
{
    private const int AddressAndRegister = 2;
    private const int LongestChain = 1000;

    public static void Print()
    {
        int[] shown = [1, 16, 100, LongestChain];
        MarkdownTable.Print(
            "Efficiency of the enable chain, in percent",
            ["Bytes a sensor", "1 sensor", "16", "100", "1,000", "Largest difference from the formula, 1 to 1,000"],
            ((int[])[1, 2, 10]).Select(bytes => (IEnumerable<string>)
            [
                $"{bytes}",
                .. shown.Select(sensors => $"{Counted(sensors, bytes):0.00}"),
                $"{Enumerable.Range(1, LongestChain).Max(n => Math.Abs(Counted(n, bytes) - Formula(n, bytes))):0.00}",
            ]));
    }

    private static double Formula(int sensors, int bytes) =>
        100.0 * bytes * sensors / ((bytes * sensors) + AddressAndRegister);

    private static double Counted(int sensors, int bytes)
    {
        var rig = new ChainRig(sensors, bytes, _ => 0);
        rig.Burst.Read(Vcnl4020Registers.Id);
        return rig.EfficiencyPercent;
    }
}
