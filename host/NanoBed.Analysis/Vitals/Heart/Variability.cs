namespace NanoBed.Analysis.Vitals.Heart;

/// <summary>Heart-rate variability, which one misplaced beat can spoil, so it takes only the clear ones.</summary>
internal static class Variability
{
    private const double SoundQuality = 0.5;
    private const double AdjacentS = 0.001;
    private const double LeastCover = 0.6;
    private const int FewestPairs = 5;

    /// <summary>Whether an interval is exact enough to stand alone, and not only to count towards a rate.</summary>
    public static bool IsSound(Cycle beat) => beat.Quality >= SoundQuality;

    /// <summary>The root mean square of successive differences, or null when too few intervals are sound.</summary>
    public static double? RmssdMs(IEnumerable<Cycle> beats, double fromS, double toS)
    {
        var sound = beats.Where(beat => IsSound(beat) && beat.MiddleS >= fromS && beat.MiddleS < toS).ToList();
        var pairs = sound.Zip(sound.Skip(1))
            .Where(pair => Math.Abs(pair.Second.StartS - pair.First.EndS) < AdjacentS)
            .ToList();
        return pairs.Count >= FewestPairs && pairs.Sum(pair => pair.Second.LengthS) >= LeastCover * (toS - fromS)
            ? 1000 * Math.Sqrt(pairs.Average(pair => Math.Pow(pair.Second.LengthS - pair.First.LengthS, 2)))
            : null;
    }
}
