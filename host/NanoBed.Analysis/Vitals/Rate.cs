namespace NanoBed.Analysis.Vitals;

/// <summary>Beats or breaths a minute.</summary>
/// <param name="Quality">From 0 to 1: the share of the time that cycles cover, weighted by how clear they are.</param>
internal readonly record struct Rate(double PerMinute, double Quality)
{
    private const double LeastCover = 0.5;

    /// <summary>The mean rate between two times, or null when cycles cover under half of that time.</summary>
    public static Rate? Of(IEnumerable<Cycle> cycles, double fromS, double toS)
    {
        double count = 0, coveredS = 0, clearS = 0;
        foreach (var cycle in cycles)
        {
            var insideS = Math.Max(0, Math.Min(toS, cycle.EndS) - Math.Max(fromS, cycle.StartS));
            count += insideS / cycle.LengthS;
            coveredS += insideS;
            clearS += insideS * cycle.Quality;
        }

        return coveredS > 0 && coveredS >= LeastCover * (toS - fromS)
            ? new Rate(60 * count / coveredS, Math.Min(1, clearS / (toS - fromS)))
            : null;
    }
}
