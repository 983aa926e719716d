using System.Text.Json;
using NanoBed.Analysis.Signals;
using NanoBed.Analysis.Vitals;
using NanoBed.Analysis.Vitals.Peng;

namespace NanoBed.Analysis.Tests.Vitals;

public class PengTests
{
    private const string PyWavelets = """
        import json, sys, numpy, pywt, warnings
        warnings.simplefilter("ignore")
        signal = json.load(sys.stdin)
        def band(name, first, last):
            levels = pywt.wavedec(signal, name, level=10)
            kept = [c if first <= 11 - i <= last else 0 * c for i, c in enumerate(levels)]
            return pywt.waverec(kept, name)[:len(signal)].tolist()
        print(json.dumps([band(name, *levels) for name in sys.argv[1:] for levels in ((4, 6), (7, 8))]))
        """;

    [Fact]
    public void WaveletBandsMatchPyWavelets()
    {
        var random = new Random(1);
        var signal = Night.Sample(10.01, _ => random.NextDouble());
        var expected = JsonSerializer.Deserialize<double[][]>(Command.Python(
            "pywt", ["-c", PyWavelets, "db5", "db6", "sym6", "coif4"], JsonSerializer.Serialize(signal)))!;
        var actual = new[] { Wavelet.Db5, Wavelet.Db6, Wavelet.Sym6, Wavelet.Coif4 }
            .SelectMany(wavelet => new[] { wavelet.Details(signal, 4, 6), wavelet.Details(signal, 7, 8) });
        Assert.Equal(
            expected.SelectMany(band => band), actual.SelectMany(band => band), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void SmoothingShrinksItsWindowAtBothEnds() =>
        Assert.Equal([3, 4, 6, 8.4, 11, 15], DynamicSmoothing.Smooth([3, 0, 9, 6, 12, 15], halfWidth: 2));

    [Fact]
    public void TheFirstEmpiricalModeIsTheFasterTone()
    {
        var fast = Night.Sample(20, t => Math.Sin(Math.Tau * 3 * t));
        var modes = EmpiricalModes.Of(Night.Sample(20, t => Math.Sin(Math.Tau * 3 * t) + 2 * Math.Sin(2 * t)), 10);
        Assert.InRange(Series.Similarity(fast, modes[0]), 0.98, 1);
    }

    [Theory]
    [InlineData("Smoothing", 10)]
    [InlineData("Smoothing", 60)]
    [InlineData("Wavelet", 10)]
    [InlineData("Wavelet", 30)]
    [InlineData("Eemd", 30)]
    public void CountsSineWavesOnTheChannelOfGreatestVariance(string name, int windowS)
    {
        static double Wave(double perMinute, double timeS) => Math.Sin(Math.Tau * perMinute / 60 * timeS);
        var weak = Night.Sample(60, t => 5000 + 30 * Wave(25, t) + 10 * Wave(100, t));
        var strong = Night.Sample(60, t => 2000 + 300 * Wave(18, t) + 100 * Wave(72, t));
        var windows = new List<WindowRates>();
        var method = RateMethods.Create(Enum.Parse<RateMethodName>(name), Night.RateHz, 2, windowS, windows.Add);
        method.Push([.. weak.Zip(strong).SelectMany(pair => new[] { pair.First, pair.Second })]);
        method.Finish();
        Assert.Equal(60 / windowS, windows.Count);
        Assert.Equal(72, Assert.NotNull(windows[^1].HeartBpm), 2.0);
        Assert.Equal(18, Assert.NotNull(windows[^1].BreathsPerMinute), 1.0);
    }

    [Theory]
    [InlineData(7.0)]
    [InlineData(double.NaN)]
    public void GivesNothingForAFlatLineOrAGap(double value)
    {
        var windows = new List<WindowRates>();
        new PengMethod(new DynamicSmoothing(), Night.RateHz, 1, 10, windows.Add).Push(Night.Sample(10, _ => value));
        Assert.Equal([new WindowRates(0, 10, null, null)], windows);
    }
}
