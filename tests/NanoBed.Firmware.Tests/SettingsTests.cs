using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Board;

namespace NanoBed.Firmware.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly ScriptedHost _host = new();
    private readonly BedRig _rig;

    public SettingsTests()
    {
        _rig = new BedRig(_host.Attach(new RigOptions(Rigs.StillSleeper())));
        _rig.RunFor(2);
    }

    private SettingsReport InForce => _host.Received.All(SettingsReport.Read)[^1];

    [Fact]
    public void NewSettingsTakeEffectAndSurviveARestart()
    {
        var wanted = Rigs.Settings((Setting.Piezos, 0), (Setting.MatPoints, 78));
        wanted.Name = "Åsa's bed"u8.ToArray();
        Change(7, wanted);
        Assert.Equal((7, SettingsReport.Accepted), (InForce.Request, InForce.Outcome));

        Restart();
        var decoder = new MatFrameDecoder();
        Assert.Equal(wanted.Name, InForce.Settings.Name);
        Assert.DoesNotContain(_host.Received, packet => packet.Type == PacketType.Piezo);
        Assert.Contains(_host.Received, packet => decoder.Decode(packet) && decoder.Count == 78);
    }

    [Theory]
    [InlineData((int)Setting.VitalsPeriodS, 20)]
    [InlineData((int)Setting.MatRows, 65)]
    [InlineData((int)Setting.MatPoints, 1025)]
    [InlineData((int)Setting.MatPeriodMs, 0)]
    public void ABadSettingIsRefusedByNameAndChangesNothing(int setting, int value)
    {
        Change(1, Rigs.Settings(((Setting)setting, value)));

        Assert.Equal(setting, InForce.Outcome);
        Assert.Equal(SettingRules.Default((Setting)setting), InForce.Settings[(Setting)setting]);
        Assert.DoesNotContain(_rig.Flash.Files.Keys, name => name.StartsWith("settings", StringComparison.Ordinal));
    }

    [Fact]
    public void SettingsThatCannotBeStoredAreNotUsed()
    {
        _rig.Flash.IsReadOnly = true;
        Change(1, Rigs.Settings((Setting.MatPoints, 50)));
        Assert.Equal((SettingsReport.NotSaved, 300), (InForce.Outcome, InForce.Settings[Setting.MatPoints]));
    }

    [Fact]
    public void APowerCutAtAnyByteOfASaveLeavesTheSettingsFromBefore()
    {
        Change(1, Rigs.Settings((Setting.MatPoints, 50)));
        Change(2, Rigs.Settings((Setting.MatPoints, 60)));
        var fileBytes = _rig.Flash.Files[DeviceFiles.Settings(0)].Length;
        for (var written = 0; written < fileBytes; written++)
        {
            _rig.Flash.CutPowerAfterBytes = written;
            Assert.Throws<PowerCutException>(() => Change(3, Rigs.Settings((Setting.MatPoints, 70))));
            Restart();
            Assert.Equal(60, InForce.Settings[Setting.MatPoints]);
        }
    }

    [Fact]
    public void AReplayedCommandIsIgnored()
    {
        _host.Configure(1, Rigs.Settings((Setting.MatPoints, 50)));
        var first = _host.LastCommand;
        Change(2, Rigs.Settings((Setting.MatPoints, 60)));
        _host.Answer(first);
        _rig.RunFor(2);
        Assert.Equal(60, InForce.Settings[Setting.MatPoints]);
    }

    [Fact]
    public void ACommandWithAWrongTagIsIgnored()
    {
        var forged = new PacketWriter(LinkLayout.MaxPayloadBytes);
        forged.Begin(PacketType.Configure, 1_000);
        forged.Put16(9);
        Rigs.Settings((Setting.MatPoints, 50)).Write(forged);
        forged.Put64(0);
        _host.Answer(forged.ToArray());
        _rig.RunFor(2);
        Assert.Equal((0, 300), (InForce.Request, InForce.Settings[Setting.MatPoints]));
    }

    public void Dispose() => _rig.Dispose();

    private void Change(int request, DeviceSettings settings)
    {
        _host.Configure(request, settings);
        _rig.RunFor(1.5);
    }

    private void Restart()
    {
        _rig.Restart();
        _host.Received.Clear();
        _rig.RunFor(1.5);
    }
}
