using NanoBed.Analysis.Sounds;
using NanoBed.Formats;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Circuits;

namespace NanoBed.Analysis.Tests.Sounds;

public class WheezeTests
{
    private const int LengthS = 12;

    private static readonly Microphone Wheezing = new() { Wheezing = [(0, LengthS)] };

    public static TheoryData<string, int> OtherSounds => new MatrixTheoryData<string, int>(
        ["silence", "hiss", "breathing", "hum", "buzz", "beep", "faint beep", "late beep"], [256, 64]);

    [Theory]
    [InlineData(256, 8000, 1)]
    [InlineData(128, 44100, 1e-4)]
    [InlineData(64, 4000, 1e4)]
    [InlineData(32, 11025, 1)]
    public void AGlidingWhistleIsFoundAtAnyRateAndGain(int points, int rateHz, double gain)
    {
        var random = new Random(1);
        var (monitor, wheezes) = Listen(timeS => gain * Wheezing.VoltsAt(timeS, random), points, rateHz);

        Assert.True(monitor.HasWheeze);
        Assert.Equal([2, 6, 10], wheezes.Select(wheeze => (int)Math.Round(wheeze.StartS)));
        Assert.All(wheezes, wheeze => Assert.Equal(432, wheeze.PitchHz, 15.0));
        Assert.InRange(monitor.Fraction.Value, 0.12, 0.22);
    }

    [Theory]
    [MemberData(nameof(OtherSounds))]
    public void OtherSoundsAreNotWheeze(string name, int points)
    {
        var random = new Random(2);
        var (monitor, wheezes) = Listen(timeS => Sound(name, timeS, random), points);

        Assert.Empty(wheezes);
        Assert.False(monitor.HasWheeze);
    }

    [Theory]
    [InlineData(256, 500)]
    [InlineData(64, 500)]
    [InlineData(64, 443)]
    [InlineData(64, 880)]
    public void NoBeepOfASeriesIsAWheeze(int points, double hz)
    {
        var random = new Random(2);
        var (_, wheezes) = Listen(timeS => (IsOn(timeS) ? Tone(hz, timeS) : 0) + (0.05 * random.Gaussian()), points);

        Assert.DoesNotContain(wheezes, wheeze => IsOn(wheeze.StartS) || IsOn((wheeze.StartS + wheeze.EndS) / 2));

        static bool IsOn(double timeS) => timeS % 1.3 < 0.4;
    }

    [Fact]
    public void ASteadyToneDoesNotHideAWheeze()
    {
        var (random, microphone) = (new Random(1), Wheezing with { Tone = (700, 0.1) });

        Assert.Equal(3, Listen(timeS => microphone.VoltsAt(timeS, random), 64).Wheezes.Count);
    }

    [Fact]
    public void AGapIsNotHeardAndTimeStaysTrue()
    {
        var random = new Random(1);
        var (monitor, wheezes) =
            Listen(timeS => timeS is > 4 and < 8 ? double.NaN : Wheezing.VoltsAt(timeS, random), 64);

        Assert.Equal([2, 10], wheezes.Select(wheeze => (int)Math.Round(wheeze.StartS)));
        Assert.InRange(monitor.HeardS, 7.4, 8.1);
        Assert.Null(Listen(_ => double.NaN, 64).Monitor.HasWheeze);
    }

    [Fact]
    public void TwoTonesAreRebuiltFromAQuarterOfTheirInstants()
    {
        var (random, recovery, sound) = (new Random(1), new SoundRecovery(), new double[SoundRecovery.Hop]);
        for (var half = 0; half < 4; half++)
        {
            var instants = Enumerable.Range(half * SoundRecovery.Hop, SoundRecovery.Hop);
            recovery.Next([.. instants.Select(i => random.Next(4) == 0 ? 2048 + Tones(i) : double.NaN)], sound);
        }

        var error = sound.Select((value, i) => Math.Pow(value - Tones((2 * SoundRecovery.Hop) + i), 2)).Average();
        Assert.InRange(Math.Sqrt(error), 0, 0.3);

        static double Tones(int i) => Tone(411, i / 2048.0) + Tone(603, i / 2048.0);
    }

    [Theory]
    [InlineData(256)]
    [InlineData(64)]
    public void MostRealRecordingsAreJudgedRightly(int points)
    {
        var labels = File.ReadLines(Repo.Data("sound/labels.csv")).Skip(1).Select(line => line.Split(','));
        var right = labels.DistinctBy(cells => cells[0]).Count(cells =>
        {
            using var source = Inputs.OpenSignal(Repo.Data($"sound/{cells[0]}"));
            return Listen(source.ReadAll()[0], points, source.RateHz).Monitor.HasWheeze == (cells[1] == "wheeze");
        });

        Assert.InRange(right, 45, 60);
    }

    private static double Tone(double hz, double timeS) => double.SinPi(2 * hz * timeS);

    private static double Sound(string name, double timeS, Random random) => name switch
    {
        "silence" => 0,
        "hiss" => random.Gaussian(),
        "breathing" => new Microphone().VoltsAt(timeS, random),
        "hum" => Math.Round(3000 * (Tone(50, timeS) + (0.5 * Tone(100, timeS)) + (0.3 * Tone(150, timeS)))),
        "buzz" => Enumerable.Range(1, 12).Sum(k => Tone(60 * k, timeS) / k) + (0.01 * random.Gaussian()),
        "beep" => Tone(440, timeS),
        "faint beep" => Tone(440, timeS) + random.Gaussian(),
        _ => (timeS > 5 ? Tone(555, timeS) : 0) + (0.05 * random.Gaussian()),
    };

    private static (WheezeMonitor Monitor, List<Wheeze> Wheezes) Listen(
        Func<double, double> sound, int points, int rateHz = 8000) =>
        Listen([.. Enumerable.Range(0, LengthS * rateHz).Select(i => sound((double)i / rateHz))], points, rateHz);

    private static (WheezeMonitor Monitor, List<Wheeze> Wheezes) Listen(double[] samples, int points, double rateHz)
    {
        var (monitor, wheezes) = (new WheezeMonitor(), new List<Wheeze>());
        monitor.Found += wheezes.Add;
        var sampler = new SoundSampler(rateHz, points, monitor.Push);
        sampler.Push(samples);
        sampler.Finish();
        monitor.Finish();
        return (monitor, wheezes);
    }
}
