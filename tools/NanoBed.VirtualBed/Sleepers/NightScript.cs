namespace NanoBed.VirtualBed.Sleepers;

internal enum LyingPosture
{
    Empty,
    Supine,
    Left,
    Right,
    Prone,
}

/// <summary>From its start until the next one's, the sleeper lies like this, or is away.</summary>
/// <param name="StartS">When the movement into it begins.</param>
/// <param name="Posture">How the sleeper lies.</param>
/// <param name="Across">Where the spine lies, from 0 at the first column to 1 at the last.</param>
internal readonly record struct Stay(double StartS, LyingPosture Posture, double Across = 0.5);

internal readonly record struct Interval(double StartS, double EndS)
{
    public bool Overlaps(double startS, double endS) => StartS < endS && startS < EndS;
}

/// <summary>What happens in a night. Each list is in order of time, and the first stay starts at 0.</summary>
internal sealed record NightScript(double DurationS, IReadOnlyList<Stay> Stays)
{
    /// <summary>How long it takes to turn, lie down or get up.</summary>
    public const double TransitionS = 6;

    /// <summary>Movements that leave the posture as it was.</summary>
    public IReadOnlyList<Interval> Twitches { get; init; } = [];

    /// <summary>Pauses in breathing movement. The model starts each at the end of a breath.</summary>
    public IReadOnlyList<Interval> Pauses { get; init; } = [];

    public static NightScript Still(
        double durationS, LyingPosture posture = LyingPosture.Supine, double across = 0.5) =>
        new(durationS, [new Stay(0, posture, across)]);

    /// <summary>A night with turns, bed exits, twitches and, if asked for, pauses.</summary>
    public static NightScript Varied(int seed, double durationS, double meanStayS = 1200, double pausesPerHour = 0)
    {
        const double ExitChance = 0.15;
        var random = RandomExtensions.Seeded(seed, purpose: 2);
        List<Stay> stays = [new(0, LyingPosture.Supine, random.Between(0.42, 0.58))];
        List<Interval> twitches = [];
        List<Interval> pauses = [];
        while (true)
        {
            var stay = stays[^1];
            var away = stay.Posture == LyingPosture.Empty;
            var endS = stay.StartS + (meanStayS * (away ? random.Between(0.2, 0.5) : random.Between(0.5, 1.5)));
            if (!away)
            {
                Fill(random, new Interval(stay.StartS, Math.Min(endS, durationS)), pausesPerHour, twitches, pauses);
            }

            if (endS >= durationS)
            {
                return new NightScript(durationS, stays) { Twitches = twitches, Pauses = pauses };
            }

            var leaves = !away && random.NextDouble() < ExitChance;
            stays.Add(leaves ? new Stay(endS, LyingPosture.Empty) : Turn(random, stay, endS));
        }
    }

    private static Stay Turn(Random random, Stay from, double startS)
    {
        LyingPosture[] choices =
            [LyingPosture.Supine, LyingPosture.Supine, LyingPosture.Left, LyingPosture.Right, LyingPosture.Prone];
        var others = Array.FindAll(choices, posture => posture != from.Posture);
        var shift = random.Between(0.12, 0.25) * (from.Across < 0.5 ? 1 : -1);
        return new Stay(startS, others[random.Next(others.Length)], from.Across + shift);
    }

    private static void Fill(
        Random random, Interval stay, double pausesPerHour, List<Interval> twitches, List<Interval> pauses)
    {
        const double TwitchesPerHour = 5;
        const double LeastApartS = 70;
        var perHour = TwitchesPerHour + pausesPerHour;
        for (var timeS = stay.StartS; ;)
        {
            timeS += LeastApartS - (Math.Log(1 - random.NextDouble()) * Math.Max(10, (3600 / perHour) - LeastApartS));
            if (timeS > stay.EndS - LeastApartS)
            {
                return;
            }

            if (random.NextDouble() * perHour < TwitchesPerHour)
            {
                twitches.Add(new Interval(timeS, timeS + random.Between(1, 4)));
            }
            else
            {
                pauses.Add(new Interval(timeS, timeS + random.Between(11, 35)));
            }
        }
    }
}
