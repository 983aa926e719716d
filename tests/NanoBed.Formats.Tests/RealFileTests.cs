namespace NanoBed.Formats.Tests;

/// <summary>Files as their authors saved them. The sums were taken with NumPy.</summary>
public class RealFileTests
{
    [Theory]
    [InlineData("as-saved/sadek_sample_data.csv", 50, 1, 55850, 527011975)]
    [InlineData("as-saved/biosppy_bcg.txt", 1000, 1, 15000, 29498236)]
    [InlineData("as-saved/bidmc_01_Signals.csv", 125, 5, 7501, 17381.886)]
    [InlineData("as-saved/short_psg.edf", 100, 3, 30000, 17892.891)]
    [InlineData("as-saved/test_subsecond.edf", 128, 1, 89344, -26791.094)]
    [InlineData("sound/40638274_9.7_1_p3_1765.wav", 8000, 1, 73728, 1.09)]
    public void Signals(string name, double rateHz, int channels, int samples, double sum)
    {
        var reading = Reading.Of(File.OpenRead(Repo.Data(name)));
        Assert.Equal((rateHz, channels, samples), (reading.RateHz, reading.Values.Length, reading.Values[0].Length));
        Assert.Equal(sum, reading.Values.Sum(channel => channel.Sum()), 0.01);
    }

    [Theory]
    [InlineData("pmatdata_S1_1.txt", 1, "64x32", 82, 8439111)]
    [InlineData("tekscan_fscan.asf", 31.25, "60x21", 205, 3154674)]
    [InlineData("tekscan_iscan.csv", 10, "28x28", 309, 145083)]
    [InlineData("xsensor_insoles.csv", 75.1, "31x22", 101, 2911124.02)]
    [InlineData("pliance_test.asc", 24, "29x28", 281, 655906.68)]
    public void Frames(string name, double rateHz, string shape, int frames, double sum)
    {
        var reading = Reading.Of(File.OpenRead(Repo.Data($"as-saved/{name}")));
        Assert.Equal((rateHz, shape, frames), (reading.RateHz, $"{reading.Shape}", reading.Values.Length));
        Assert.Equal(sum, reading.Values.Sum(frame => frame.Sum()), 0.01);
    }

    [Fact]
    public void AHypnogramHoldsNoSignal() => Assert.Contains(
        "only annotations", Reading.Refusal(File.ReadAllBytes(Repo.Data("as-saved/SC4001EC-Hypnogram.edf"))));
}
