using System.Globalization;

namespace NanoBed.Cli.Tests.Calibrating;

public sealed class MetrologyVerbTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ChannelsAreSummedFromAPipeAndWhatIsUnknownIsEmpty()
    {
        var lines = Enumerable.Range(0, 4200).Select(i => i % 1200 < 600 ? "10,20" : $"60,{69 + (i / 1200)}");
        var plot = _folder.File("test.png");
        var result =
            Nanobed.Pipe($"a,b\n{string.Join('\n', lines)}\n", "metrology", "-", "--rate", "10", "--plot", plot);

        var rows = result.Output.Split('\n');
        Assert.Equal("measure,value,start_s,end_s,dome,xsensor,s4,tekscan", rows[0]);
        Assert.Contains("cov_pct,1,60,360,0.8,1.28,1.8,4.79", rows);
        Assert.Contains("total_creep_pct,,,,1.467,16.1143,15.92,8.2372", rows);
        Assert.Contains("total_creep_pct is empty: it needs one load", result.Error);
        Assert.True(new FileInfo(plot).Length > 10_000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EitherMatsRecordingIsLinear(bool isProximity)
    {
        var steps = Plate.Record(_folder.File("steps.nbr"), isProximity, 2, 4, 6);
        var rows = Nanobed.Output("metrology", steps, "--weights", "2,4,6").Split('\n').Select(row => row.Split(','));

        var rSquared = rows.Single(row => row[0] == "linearity_r2")[1];
        Assert.InRange(double.Parse(rSquared, CultureInfo.InvariantCulture), 0.999, 1);
    }

    [Fact]
    public void ARecordingWithNoLoadIsRefused()
    {
        var result =
            Nanobed.Pipe($"a\n{string.Concat(Enumerable.Repeat("5\n", 100))}", "metrology", "-", "--rate", "1");

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains("no load", result.Error);
    }
}
