using MathNet.Numerics.Statistics;
using NanoBed.Analysis.Mat;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests.Mat;

public class MatBreathingTests
{
    [Theory]
    [InlineData(7, 2, (int)SamplingPattern.Auto)]
    [InlineData(15, 1, (int)SamplingPattern.Random)]
    [InlineData(15, 2, (int)SamplingPattern.Fixed)]
    [InlineData(36, 15, (int)SamplingPattern.Auto)]
    public void AThirdOfAPercentOfTheLoadIsFollowedAndTimed(double bpm, double rateHz, int pattern)
    {
        var body = Mats.Body(LyingPosture.Supine);
        double[] chest =
            [.. Enumerable.Range(0, (int)(45 * rateHz)).Select(i => Math.Sin(Math.Tau * bpm / 60 * i / rateHz))];
        var frames = Array.ConvertAll(chest, rise => Array.ConvertAll(body, kPa => kPa * (1 + (0.003 * rise))));
        var (wave, rate) = (new BreathingWave(Mats.Side, Mats.Side), new BreathingRate());
        List<double> totals = [];
        foreach (var (i, sampled) in Mats.Sample(frames, (SamplingPattern)pattern).Index())
        {
            rate.Add(i / rateHz, wave.Update(i / rateHz, sampled), wave.Restarted);
            totals.Add(wave.Total);
        }

        Assert.InRange(Correlation.Pearson(totals.Skip(chest.Length / 3), chest.Skip(chest.Length / 3)), 0.9, 1);
        Assert.Equal(bpm, rate.Estimate().RateBpm, 0.02 * bpm);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ALoadThatDoesNotBreatheHasNoRate(double rateHz)
    {
        var (body, random) = (Mats.Body(LyingPosture.Supine), new Random(1));
        double[][] frames =
            [.. body.Times(600).Select(frame => Array.ConvertAll(frame, kPa => kPa + (0.01 * random.Gaussian())))];
        var (wave, rate) = (new BreathingWave(Mats.Side, Mats.Side), new BreathingRate());
        foreach (var (i, sampled) in Mats.Sample(frames).Index())
        {
            rate.Add(i / rateHz, wave.Update(i / rateHz, sampled), wave.Restarted);
            Assert.Equal(double.NaN, rate.Estimate().RateBpm);
        }
    }

    [Theory]
    [InlineData("a turn")]
    [InlineData("lost frames")]
    [InlineData("a pause")]
    public void TheLastRateIsNotKept(string cause)
    {
        var rate = new BreathingRate();
        for (var timeS = 0.0; timeS < 40; timeS += 0.5)
        {
            rate.Add(timeS, Math.Sin(Math.Tau * timeS / 4));
        }

        Assert.Equal(15, rate.Estimate().RateBpm, 0.1);
        for (var timeS = 40.0; timeS < (cause == "a pause" ? 52 : 44); timeS += 0.5)
        {
            rate.Add(timeS, cause == "lost frames" ? double.NaN : 0, restarted: cause == "a turn" && timeS == 40);
        }

        Assert.Equal(double.NaN, rate.Estimate().RateBpm);
    }

    [Fact]
    public void ATurnRestartsTheWave()
    {
        var wave = new BreathingWave(Mats.Side, Mats.Side);
        var sampled =
            Mats.Sample([.. Mats.Body(LyingPosture.Supine).Times(10), Mats.Body(LyingPosture.Left, across: 0.7)]);
        foreach (var (i, frame) in sampled.Index())
        {
            wave.Update(i, frame);
            Assert.Equal(i is 0 or 10, wave.Restarted);
        }
    }

    [Fact]
    public void TheWaveOfARealTorsoFollowsItsSum()
    {
        var frames = Mats.RealTorsos("S2/2");
        var wave = new BreathingWave(Mats.Side, Mats.Side);
        double[] totals = [.. Mats.Sample(frames).Select((sampled, i) =>
        {
            wave.Update(i, sampled);
            return wave.Total;
        })];

        Assert.InRange(Correlation.Pearson(Steps(totals), Steps([.. frames.Select(frame => frame.Sum())])), 0.92, 1);

        static IEnumerable<double> Steps(double[] values) => values[11..].Zip(values[12..], (a, b) => b - a);
    }
}
