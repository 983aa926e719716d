using NanoBed.Checker.Counting;
using NanoBed.Firmware;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Board;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Bench.Sounds;

/// <summary>The sound role on a virtual board whose clock also pays for each IL instruction.</summary>
internal static class DeviceTable
{
    private const int LengthS = 22;

    private static readonly int[] PointCounts = [64, 128];
    private static readonly double[] InstructionsUs = [0.5, 1, 2];

    public static void Print() => MarkdownTable.Print(
        "The sound role, simulated over a serial link",
        ["Points", "us an instruction", "Missed or late", "Missed ticks", "Instructions a second", "Allocations"],
        PointCounts.SelectMany(points => InstructionsUs.Select(costUs => Measure(points, costUs))));

    private static string[] Measure(int points, double instructionUs) =>
        Meter.Run(meter => Run(meter, points, instructionUs));

    private static string[] Run(Meter meter, int points, double instructionUs)
    {
        var options = new RigOptions(new Sleeper(SleeperProfile.Varied(1), NightScript.Still(LengthS)))
        {
            Board = RigOptions.SoundBoard,
        };
        var settings = options.Board.DefaultSettings();
        (settings[Setting.SoundPoints], settings[Setting.Microphone]) = (points, 1);
        var (clock, flash, sent) = (new VirtualClock(), new VirtualFlash(), new List<byte>());
        flash.Files[DeviceFiles.Settings(0)] = DeviceFiles.SettingsContent(settings, 0);
        var uart = new VirtualUart(clock) { Sent = bytes => sent.AddRange(bytes) };
        var platform = new InterpretedPlatform(
            new VirtualPlatform(options, clock, flash, bootId: 1), clock, () => meter.Instructions * instructionUs);
        var board = new VirtualBoard(options, clock, uart);
        var firmware = BedRig.Attach(board, () => new BedMonitor(options.Board, platform));
        var (instructions, allocations) = (meter.Instructions, meter.Allocations);
        while (clock.NowS < LengthS)
        {
            firmware.RunTick();
        }

        (instructions, allocations) = (meter.Instructions - instructions, meter.Allocations - allocations);
        var (flagged, missedTicks) = Tally([.. sent]);
        return
        [
            $"{points}", $"{instructionUs}", $"{100 * flagged:F1}%", $"{missedTicks}",
            $"{instructions / LengthS:N0}", $"{allocations}",
        ];
    }

    private static (double FlaggedShare, uint MissedTicks) Tally(byte[] sent)
    {
        var (reader, flagged, missedTicks) = (new PacketReader(sent.Length), new List<double>(), 0u);
        reader.Feed(sent, 0, sent.Length);
        while (reader.Next() is { } packet)
        {
            missedTicks = StatusReport.Read(packet)?.MissedTicks ?? missedTicks;
            if (SoundBlock.Read(packet) is { } block)
            {
                flagged.Add(Enumerable.Range(0, block.Points)
                    .Average(i => block.Value(i) > SoundBlock.MaxCount ? 1 : 0));
            }
        }

        return (flagged.Average(), missedTicks);
    }

    /// <summary>Charges the interpreter's work whenever the firmware looks at the time.</summary>
    private sealed class InterpretedPlatform(Platform chip, VirtualClock clock, Func<double> workedUs) : Platform
    {
        private long _chargedUs;

        public override long NowUs()
        {
            Charge();
            return chip.NowUs();
        }

        public override void WaitUntil(long timeUs)
        {
            // A board's wait reads the clock twice, even when the time has passed.
            NowUs();
            chip.WaitUntil(timeUs);
            NowUs();
        }

        public override uint NewBootId() => chip.NewBootId();

        public override uint FreeMemoryBytes() => chip.FreeMemoryBytes();

        public override byte[]? ReadFile(string name) => chip.ReadFile(name);

        public override bool WriteFile(string name, byte[] content) => chip.WriteFile(name, content);

        public override Transport OpenTransport(DeviceIdentity identity) => new SerialTransport("COM2", this);

        private void Charge()
        {
            var totalUs = (long)workedUs();
            clock.Spend(totalUs - _chargedUs);
            _chargedUs = totalUs;
        }
    }
}
