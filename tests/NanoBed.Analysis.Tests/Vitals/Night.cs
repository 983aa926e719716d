using NanoBed.Analysis.Events;
using NanoBed.Analysis.Vitals;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Circuits;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests.Vitals;

/// <summary>Everything that <c>auto</c> said about a signal, in 30 s windows.</summary>
internal sealed class Night
{
    public const int RateHz = 100;

    public Night(double[] samples, int channels = 1, double rateHz = RateHz, Func<long, double?>? loadAt = null)
    {
        var method = new AutoMethod(rateHz, channels, 30, Windows.Add);
        method.Monitor.ReadingReady += Readings.Add;
        method.Monitor.EventCompleted += Events.Add;
        method.Monitor.BeatFound += Beats.Add;
        foreach (var second in samples.Chunk((int)rateHz * channels))
        {
            method.Monitor.LoadRatio = loadAt?.Invoke(method.Monitor.TimeS);
            method.Push(second);
            UnderWay.AddRange(method.Monitor.UnderWay);
        }

        method.Finish();
    }

    public List<WindowRates> Windows { get; } = [];

    public List<VitalsReading> Readings { get; } = [];

    public List<BedEvent> Events { get; } = [];

    /// <summary>What was under way at the end of each second.</summary>
    public List<BedEvent> UnderWay { get; } = [];

    public List<Cycle> Beats { get; } = [];

    public static Sleeper Nobody(double lengthS) =>
        new(SleeperProfile.Varied(1), NightScript.Still(lengthS, LyingPosture.Empty));

    public static double[] Record(Sleeper sleeper, int channels = 1, Room? room = null, double rateHz = RateHz) =>
        Record(sleeper, sleeper.Script.DurationS, channels, room, rateHz);

    public static double[] Record(
        IBedLoad load, double lengthS, int channels, Room? room = null, double rateHz = RateHz)
    {
        var frontEnd = new PiezoFrontEnd(load, room ?? new Room(), channels, seed: 1);
        var (samples, counts) = (new List<double>(), new int[channels]);
        for (var tick = 0; tick < lengthS * rateHz; tick++)
        {
            frontEnd.ReadCounts(tick / rateHz, counts);
            samples.AddRange(counts.Select(count => (double)count));
        }

        return [.. samples];
    }

    public static double[] Sample(double lengthS, Func<double, double> at) =>
        [.. Enumerable.Range(0, (int)(lengthS * RateHz)).Select(tick => at((double)tick / RateHz))];

    public List<BedEvent> Of(BedEventKind kind) => Events.FindAll(bedEvent => bedEvent.Kind == kind);

    /// <summary>Every window after the first, in which the search begins, has both rates right.</summary>
    public void AssertFollows(Sleeper sleeper)
    {
        Assert.True(Windows.Count > 1);
        Assert.All(Windows.Skip(1), window =>
        {
            var (startS, endS) = (window.StartS, window.EndS);
            Assert.Equal(sleeper.Heart.RateBpm(startS, endS), Assert.NotNull(window.HeartBpm), 1.0);
            Assert.Equal(sleeper.Breathing.RateBpm(startS, endS), Assert.NotNull(window.BreathsPerMinute), 0.7);
        });
    }

    public void AssertEmptyThroughout()
    {
        Assert.All(Windows, window => Assert.Null(window.HeartBpm ?? window.BreathsPerMinute));
        Assert.All(Readings, reading => Assert.Null(reading.Heart ?? reading.Breathing));
        Assert.Equal([new BedEvent(BedEventKind.Empty, 0, Readings[^1].TimeS)], Events);
    }
}
