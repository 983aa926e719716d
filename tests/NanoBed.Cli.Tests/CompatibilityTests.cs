using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using NanoBed.Cli.Tests.Serving;
using NanoBed.Formats;
using NanoBed.Formats.Devices;
using NanoBed.Protocol;
using NanoBed.Service;
using NanoBed.Service.Storage;
using NanoBed.Service.Tests.Harness;

namespace NanoBed.Cli.Tests;

/// <summary>Files that a release wrote. They are never made again: a new version gets new ones beside them.</summary>
public class CompatibilityTests
{
    [Fact]
    public void ARecordingOfVersion1GivesTheSameSamplesAndCells()
    {
        using var signal = Inputs.OpenSignal(Fixture("recording-v1.nbr"), new InputOptions());
        using var frames = Inputs.OpenFrames(Fixture("recording-v1.nbr"), new InputOptions());
        var (channels, images) = (signal.ReadAll(), frames.ReadAll());

        Assert.Equal(
            (100, 18, 200, 8, 4), (signal.RateHz, channels.Length, channels[0].Length, frames.Cols, images.Count));
        Assert.Equal("70B41BA4ACBC7D14", Digest(channels.Concat(images).SelectMany(values => values)));
    }

    [Fact]
    public void DeviceFilesOfVersion1Agree()
    {
        var issued = DeviceFile.Read(Fixture("device-v1.json")).ToIdentity();
        var installed = DeviceIdentity.FromFile(File.ReadAllBytes(Fixture("identity-v1.bin")));
        var settings =
            SettingsReport.Read(PacketReader.FromFile(File.ReadAllBytes(Fixture("settings-v1.bin")))).Settings;

        Assert.Equivalent(issued, installed, strict: true);
        Assert.Equal(("bedhost.example", 5181), (installed.Hosts[0].Name, installed.Hosts[0].Port));
        Assert.Equal((60, 200, 500),
            (settings[Setting.VitalsPeriodS], settings[Setting.MatPoints], settings[Setting.MatPeriodMs]));
        Assert.Equal("Room 4", Encoding.UTF8.GetString(settings.Name));
    }

    [Fact]
    public async Task ADataFolderOfVersion1OpensWhole()
    {
        using var folder = new ScratchFolder();
        File.Copy(Fixture("nanobed-v1.json"), folder.File(ServiceSettings.FileName));
        await using (var packed = new GZipStream(
            File.OpenRead(Fixture("nanobed-v1.db.gz")), CompressionMode.Decompress))
        await using (var file = File.Create(folder.File(SqliteDatabase.FileName)))
        {
            await packed.CopyToAsync(file);
        }

        using var service = Served.Start(folder.Root);
        var bed = await service.BedAsync(status => status.GetProperty("alerts").GetArrayLength() == 1);
        var id = bed.GetProperty("id").GetString();
        Assert.Equal("Europe/Berlin", (await service.GetAsync("service")).GetProperty("timeZone").GetString());
        Assert.Equal(5, (await service.GetAsync($"beds/{id}/alert-rules")).GetProperty("silentS").GetInt32());
        Assert.NotEqual(0, (await service.GetAsync($"beds/{id}/nights"))[0].GetProperty("inBedS").GetInt32());
        service.Terminate();

        await using var store = new Store(new SqliteDatabase(folder.Root));
        var packets = (await Accounts.ReadAsync(store, id)).Packets;
        Assert.Equal(
            "EEFCF1884D936C35", Digest(packets.SelectMany(row => row.Packet.Buffer).Select(value => (double)value)));
    }

    private static string Fixture(string name) => Repo.File($"tests/NanoBed.Cli.Tests/Fixtures/{name}");

    private static string Digest(IEnumerable<double> values) =>
        Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(',', values))))[..16];
}
