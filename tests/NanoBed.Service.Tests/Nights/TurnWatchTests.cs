using NanoBed.Analysis.Posture;
using NanoBed.Service.Live;

namespace NanoBed.Service.Tests.Nights;

public class TurnWatchTests
{
    // A letter for each ten seconds: the mat's posture, in capitals where the piezos report a turn just before.
    [Theory]
    [InlineData("ssssLlll", 1)]
    [InlineData("ssssllll", 1)]
    [InlineData("ssssSsss", 0)]
    [InlineData("sssslsss", 0)]
    [InlineData("ssssUuuu", 1)]
    [InlineData("uuuuUlll", 1)]
    [InlineData("sssseeeellll", 0)]
    public void OnlyARealTurnCountsAndOnlyOnce(string story, int expected)
    {
        var turns = 0;
        var watch = new TurnWatch((_, _) => turns++);
        foreach (var (i, letter) in story.Index())
        {
            var timeUs = 10_000_000L * (i + 10);
            watch.SawPosture(
                char.ToLowerInvariant(letter) switch
                {
                    's' => BodyPosture.Supine,
                    'l' => BodyPosture.Left,
                    'e' => BodyPosture.Empty,
                    _ => BodyPosture.Unknown,
                },
                timeUs);
            if (char.IsUpper(letter))
            {
                watch.SawTurn(timeUs - 6_000_000, timeUs - 1_000_000);
            }
        }

        Assert.Equal(expected, turns);
    }
}
