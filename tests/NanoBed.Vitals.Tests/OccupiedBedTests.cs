using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;
using static NanoBed.Vitals.Tests.Bedside;

namespace NanoBed.Vitals.Tests;

/// <summary>Channel selection, turns and presence while someone is there.</summary>
public class OccupiedBedTests
{
    [Theory]
    [InlineData(0.06, 0)]
    [InlineData(0.28, 0)]
    [InlineData(0.5, 1)]
    [InlineData(0.72, 2)]
    [InlineData(0.94, 2)]
    public void ASleeperIsFoundAnywhereAcrossTheBed(double across, int region)
    {
        var sleeper = new Sleeper(Profile(), NightScript.Still(80, LyingPosture.Left, across));
        var results = new Bedside(sleeper).Watch(80, fromS: 30);
        AssertFollows(sleeper, results);
        Assert.All(results, shown => Assert.Equal((Presence.Occupied, region), (shown.Presence, shown.Region)));
        Assert.All(results, shown => Assert.Equal((9 * across) - 0.5, shown.Channel % 9, 1.5));
    }

    [Fact]
    public void TurnsAreCountedAndTwitchesAreNot()
    {
        Stay[] stays =
            [new(0, LyingPosture.Supine), new(92, LyingPosture.Left, 0.2), new(212, LyingPosture.Right, 0.8)];
        var sleeper = new Sleeper(Profile(), new NightScript(300, stays) { Twitches = [new(53, 56), new(163, 165)] });
        var results = new Bedside(sleeper).Watch(300, fromS: 30);
        Assert.Equal((2, 2), (results[^1].Turns, results[^1].Region));
        Assert.All(results, shown => Assert.Equal(Presence.Occupied, shown.Presence));
        Assert.Equal([60, 100, 170, 220], results.Where(shown => shown.IsMoving).Select(shown => shown.TimeS));
        AssertFollows(sleeper, results.Where(shown => shown.TimeS is 90 or 150 or 200 or 260));
    }

    [Fact]
    public void ABedExitClearsTheRatesAndAReturnIsNoTurn()
    {
        Stay[] stays = [new(0, LyingPosture.Supine), new(81, LyingPosture.Empty), new(200, LyingPosture.Left, 0.2)];
        var sleeper = new Sleeper(Profile(), new NightScript(300, stays));
        var results = new Bedside(sleeper).Watch(300);
        AssertEmpty(results.Where(shown => shown.TimeS is >= 100 and <= 200));
        AssertFollows(sleeper, results.Where(shown => shown.TimeS >= 250));
        Assert.Equal(0, results[^1].Turns);
    }

    [Theory]
    [InlineData(49.97)]
    [InlineData(60.05)]
    public void AnUnpluggedChannelLosesDespiteTheLargestVariance(double mainsHz)
    {
        var faults = new Dictionary<int, ChannelFault>
        {
            [0] = ChannelFault.Unplugged,
            [4] = ChannelFault.Clipped,
            [13] = ChannelFault.Flat,
        };
        var sleeper = new Sleeper(Profile(), NightScript.Still(120));
        var results = new Bedside(sleeper) { Room = new Room { MainsHz = mainsHz, Faults = faults } }.Watch(120, 30);
        AssertFollows(sleeper, results);
        Assert.All(results, shown => Assert.DoesNotContain(shown.Channel, faults.Keys));
    }

    [Theory]
    [InlineData(49.97)]
    [InlineData(60.05)]
    public void HumAsLargeAsTheBreathIsRemoved(double mainsHz)
    {
        var sleeper = new Sleeper(Profile(), NightScript.Still(90));
        var room = new Room { MainsHz = mainsHz, HumVolts = 0.25 };
        AssertFollows(sleeper, new Bedside(sleeper) { Room = room }.Watch(90, fromS: 40));
    }

    [Fact]
    public void AChannelThatAMotorShakesIsGivenUp()
    {
        var sleeper = new Sleeper(Profile(), NightScript.Still(600));
        var room = new Room { Tones = [new Tone(3.3, 1.5, Channel: 17)] };
        AssertFollows(sleeper, new Bedside(sleeper) { Room = room }.Watch(600, fromS: 80));
    }

    [Theory]
    [InlineData(88, 19, 0.15)]
    [InlineData(160, 26, 0.05)]
    public void ANeighbourOrAPetDoesNotChangeTheRates(double heartBpm, double breaths, double share)
    {
        var own = new Sleeper(Profile(), NightScript.Still(120));
        var other = new Sleeper(Profile(heartBpm, breaths, seed: 2), NightScript.Still(120));
        AssertFollows(own, new Bedside(new SharedBed(own, other, share)).Watch(120, fromS: 40));
    }

    [Fact]
    public void LosingTheHeartRateLeavesPresenceAlone()
    {
        var sleeper = new Sleeper(Profile(), NightScript.Still(900));
        var random = new Random(1);
        var results = new Bedside(sleeper)
        {
            Channels = 1,
            Alter = (t, counts) => counts[0] += t > 60 ? (int)(150 * random.Gaussian()) : 0,
        }.Watch(900, fromS: 50);
        Assert.NotNull(results[0].Heart);
        Assert.All(results.Skip(5), shown => Assert.Null(shown.Heart));
        Assert.All(results, shown => Assert.Equal(Presence.Occupied, shown.Presence));
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0)]
    public void APauseInBreathingIsNoExitAndShowsNoBreathingRate(double beatVolts)
    {
        var script = NightScript.Still(240) with { Pauses = [new(100, 145)] };
        var results = new Bedside(new Sleeper(Profile() with { BeatVolts = beatVolts }, script)).Watch(240, fromS: 40);
        Assert.All(results, shown => Assert.Equal(Presence.Occupied, shown.Presence));
        Assert.All(results.Where(shown => shown.TimeS is >= 120 and <= 140), shown => Assert.Null(shown.Breathing));
        Assert.All(results.Where(shown => shown.TimeS >= 190), shown => Assert.NotNull(shown.Breathing));
    }

    [Theory]
    [InlineData(0.012)]
    [InlineData(0.016)]
    [InlineData(0.02)]
    public void ASignalNearTheThresholdDoesNotChatter(double breathVolts)
    {
        var profile = Profile() with { BreathVolts = breathVolts, BeatVolts = 0 };
        var results = new Bedside(new Sleeper(profile, NightScript.Still(1800))) { Channels = 1 }.Watch(1800);
        var changes = results.Zip(results.Skip(1)).Count(pair => pair.First.Presence != pair.Second.Presence);
        Assert.InRange(changes, 0, 2);
    }
}
