using System.Xml.Linq;
using NanoBed.Boards;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Board;

namespace NanoBed.Firmware.Tests.Boards;

public class BoardTests
{
    private static readonly Dictionary<string, (Chip Chip, Board Board)> Known = new()
    {
        ["esp32"] = (Chip.Esp32, Esp32Board.Describe(Board.LargeOutboxBytes)),
        ["esp32-s3"] = (Chip.Esp32S3, Esp32S3Board.Describe(Board.LargeOutboxBytes)),
        ["stm32f769i-discovery"] = (Chip.Discovery, Stm32F769Board.Describe(Board.LargeOutboxBytes)),
    };

    // It has a display as the boards do, because even a dark one takes time, and so moves the mat's readings.
    private static readonly BoardDescription Reference = new()
    {
        PiezoAddressPins = [0, 1, 2, 3],
        PiezoAdcChannels = [0, 1],
        MatRowPins = [10, 11, 12, 13, 14],
        MatColPins = [20, 21, 22, 23, 24],
        MatAdcChannel = 2,
        DisplayBus = Board.I2cBus,
    };

    public static TheoryData<string> Folders =>
        [.. Directory.GetDirectories(Repo.File("boards")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Folders))]
    public void EveryWiringSuitsItsChip(string name)
    {
        var (chip, board) = Known[name];
        Assert.Empty(board.Wirings.SelectMany(wiring => PinRules.Problems(chip, board, wiring)));
    }

    [Theory]
    [InlineData("esp32", 21, 4, "SDA: clashes with piezo S0")]
    [InlineData("esp32", 32, 4, "piezo row 1: clashes with piezo S0")]
    [InlineData("esp32", 34, 4, "piezo S0: input only")]
    [InlineData("esp32", 6, 4, "piezo S0: wired to the flash or PSRAM")]
    [InlineData("esp32", 16, 4, "piezo S0: wired to the flash or PSRAM")]
    [InlineData("esp32", 12, 4, "piezo S0: a strapping pin")]
    [InlineData("esp32", 1, 4, "piezo S0: used for flashing")]
    [InlineData("esp32", 20, 4, "piezo S0: no such pin")]
    [InlineData("esp32", 25, 14, "piezo row 1: ADC2 fails while Wi-Fi is on")]
    [InlineData("esp32", 25, 9, "piezo row 1: no such pin")]
    [InlineData("esp32-s3", 35, 0, "piezo S0: wired to the flash or PSRAM")]
    [InlineData("esp32-s3", 5, 2, "piezo row 1: a strapping pin")]
    [InlineData("esp32-s3", 5, 10, "piezo row 1: ADC2 fails while Wi-Fi is on")]
    [InlineData("stm32f769i-discovery", 9, 0, "piezo S0: no such pin")]
    public void ABadPinIsRefused(string name, int addressPin, int adcChannel, string problem)
    {
        var (chip, board) = Known[name];
        var wiring = new BoardDescription { PiezoAddressPins = [addressPin], PiezoAdcChannels = [adcChannel] };
        Assert.Equal([problem], PinRules.Problems(chip, board, wiring));
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void TheDiagramsShowThePinsThatTheFirmwareUses(string name)
    {
        var (chip, board) = Known[name];
        var drawn = Directory.GetFiles(Repo.File($"boards/{name}"), "wiring*.svg").Select(path => Join(
            XDocument.Load(path).Descendants()
                .Where(element => (string?)element.Attribute("class") == "wire")
                .Select(wire => string.Join(" to ", wire.Elements().Select(text => text.Value).Where(s => s != "")))));
        var described = board.Wirings.Select(wiring =>
            Join(PinRules.Uses(chip, board, wiring).Select(use => $"{chip.Label(use.Pin)} to {use.Signal}")));
        Assert.Equal(described.Order(), drawn.Order());

        static string Join(IEnumerable<string> wires) => string.Join('\n', wires.Order());
    }

    [Theory]
    [InlineData("esp32", 0)]
    [InlineData("esp32", 1)]
    [InlineData("esp32-s3", 0)]
    [InlineData("stm32f769i-discovery", 0)]
    public void AWiringReadsWhatTheReferenceBoardReads(string name, int index)
    {
        var wiring = Known[name].Board.Wirings[index];
        var settings = wiring.DefaultSettings();
        settings[Setting.ProximitySensors] = settings[Setting.Display] = 0;
        var options = Rigs.Noiseless(Rigs.StillSleeper()) with { Settings = settings };
        using var real = new BedRig(options with { Board = wiring });
        using var reference = new BedRig(options with { Board = Reference });

        var packets = real.Record(12);

        Assert.Equal(0u, packets.All(StatusReport.Read)[^1]!.MissedTicks);
        Assert.Equal(wiring.PiezoCount > 0, packets.Exists(packet => packet.Type == PacketType.Piezo));
        Assert.Equal(wiring.MatAdcChannel >= 0, packets.Exists(packet => packet.Type == PacketType.Mat));
        Assert.Equal(Samples(reference.Record(12)), Samples(packets));

        static IEnumerable<byte[]> Samples(List<Packet> all) => all
            .Where(packet => packet.Type is PacketType.Piezo or PacketType.Mat)
            .Select(packet => packet.GetBytes(0, packet.PayloadLength));
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void EverythingThatIsWiredRunsAtOnceWithNoTickMissed(string name)
    {
        // A microphone has its board to itself, and tests of its own.
        foreach (var wiring in Known[name].Board.Wirings.Where(wiring => wiring.MicrophoneAdcChannel < 0))
        {
            using var rig = new BedRig(new RigOptions(Rigs.StillSleeper()) { Board = wiring });

            var packets = rig.Record(12);

            Assert.Equal(0u, packets.All(StatusReport.Read)[^1].MissedTicks);
            Assert.True(packets.All(StatusReport.Read)[^1].WorstUs[(int)StageId.Display] > 0);
            Assert.Equal(wiring.MatAdcChannel >= 0, packets.Exists(packet => packet.Type == PacketType.Mat));
            var scans = packets.All(ProximityBlock.Read)[^1];
            Assert.Equal(Board.ProximitySensors, scans.SensorCount);
            Assert.All(Enumerable.Range(0, scans.SensorCount), sensor => Assert.True(scans.Count(0, sensor) > 0));
        }
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0, 300, 1)]
    [InlineData(1, 300, 0)]
    public void TheStoredSettingsChooseAnEsp32sWiring(int piezos, int matPoints, int wiring)
    {
        var board = Known["esp32"].Board;
        var flash = new VirtualFlash();
        var settings = Rigs.Settings((Setting.Piezos, piezos), (Setting.MatPoints, matPoints));
        flash.Files[DeviceFiles.Settings(0)] = DeviceFiles.SettingsContent(settings, 0);
        var platform = new VirtualPlatform(new RigOptions(Rigs.StillSleeper()), new VirtualClock(), flash, bootId: 1);
        Assert.Same(board.Wirings[wiring], board.StoredWiring(platform));
    }

    [Fact]
    public void TheLeastPsramHoldsAnOutageAndItsBackOff()
    {
        const int QuadPsramHeapBytes = 760 * 1024;
        var outbox = new Outbox(Board.OutboxBytesFor(QuadPsramHeapBytes));
        var packet = new PacketWriter(500);
        for (var bytes = 0; bytes < (30 + 15) * 5_000; bytes += 500)
        {
            packet.Begin(PacketType.Piezo, 0);
            packet.PutBytes(new byte[500], 0, 500);
            outbox.Post(packet);
        }

        Assert.Equal(0u, outbox.DroppedPackets);
        Assert.Equal(Board.SmallOutboxBytes, Board.OutboxBytesFor(79 * 1024));
        Assert.Equal(Board.LargeOutboxBytes, Board.OutboxBytesFor(8 << 20));
    }

    [Fact]
    public void ARationedSerialLinkCarriesThePiezosWithinItsShareOfATick()
    {
        // The rig boots before it can be asked for its clock, so the link keeps one of its own in step.
        var clock = new VirtualClock();
        var options = new RigOptions(Rigs.StillSleeper()) { Settings = Rigs.Settings((Setting.MatPoints, 0)) };
        var platform = new VirtualPlatform(options, clock, new VirtualFlash(), bootId: 1);
        using var rig = new BedRig(options with { Transport = () => new RationedSerialTransport("COM6", platform) });
        var sent = new int[500];
        for (var tick = 0; tick < sent.Length; tick++)
        {
            clock.SkipTo(tick * Tick.PeriodUs);
            rig.Uart.Sent = bytes => sent[tick] += bytes.Length;
            rig.Firmware.RunTick();
        }

        Assert.Equal(RationedSerialTransport.BytesPerTick, sent.Max());
        Assert.Contains(0, sent[^20..]);
    }
}
