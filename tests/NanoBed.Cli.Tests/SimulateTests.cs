using System.Text.Json;

namespace NanoBed.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void ASeedGivesTheSameRecordingOfTheAskedLength()
    {
        var (first, again, other) =
            (Simulate("a.nbr", "--seed", "4"), Simulate("b.nbr", "--seed", "4"), Simulate("c.nbr", "--seed", "5"));
        var facts = JsonDocument.Parse(Nanobed.Output("inspect", first)).RootElement;

        Assert.Equal(File.ReadAllBytes(first), File.ReadAllBytes(again));
        Assert.NotEqual(File.ReadAllBytes(first), File.ReadAllBytes(other));
        Assert.Equal((2000, 40), (facts.GetProperty("samples").GetInt32(), facts.GetProperty("frames").GetInt32()));
    }

    [Fact]
    public void ARealBallistocardiogramKeepsItsHeartRateThroughTheFirmware()
    {
        Nanobed.Output(
            "simulate", "--seconds", "120", "--piezo", Repo.Data("bcg/bcgheart.csv"), "--out", _folder.File("x.nbr"));
        var found = HeartRates(Nanobed.Output("vitals", _folder.File("x.nbr")));

        Assert.Equal(3, found.Count);
        Assert.All(found.Zip(HeartRates(File.ReadAllText(Repo.Data("bcg/bcgheart.ref.csv")))), pair =>
            Assert.Equal(pair.Second, pair.First, 1.0));
    }

    [Fact]
    public void RealFramesKeepTheirPostureThroughTheCircuitAndTheFirmware()
    {
        var recording = Simulate("x.nbr", "--mat", Repo.Data("mat/pmatdata/S1/2.txt.gz"), "--set", "matPoints=600");
        Assert.Equal("right", Nanobed.Output("posture", recording).TrimEnd().Split('\n')[^1].Split(',')[1]);
    }

    [Theory]
    [InlineData(2, "either --out", "--seed", "1")]
    [InlineData(2, "add-device", "--connect", "127.0.0.1:1")]
    [InlineData(1, "no setting 'points'", "--set", "points=3", "--out", "never.nbr")]
    public void AMistakeIsNamed(int exitCode, string cause, params string[] flags)
    {
        var result = Nanobed.Run(["simulate", "--seconds", "1", .. flags]);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    public void Dispose() => _folder.Dispose();

    // From the second window, since the reference has none for the first.
    private static List<double> HeartRates(string csv) =>
        [.. csv.Trim().Split('\n').Skip(2).Select(line => double.Parse(line.Split(',')[2], provider: null))];

    private string Simulate(string name, params string[] flags)
    {
        Nanobed.Output(["simulate", "--seconds", "20", "--out", _folder.File(name), .. flags]);
        return _folder.File(name);
    }
}
