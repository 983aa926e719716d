namespace NanoBed.Analysis.Sounds;

/// <summary>A path through a spectrogram, with the sums that give its pitch. Pitches are in bins.</summary>
internal readonly record struct Ridge(double Score, long First, long Last, double Weight, double Sum, double Squares)
{
    public double Pitch => Sum / Weight;

    public double PitchSpread => Math.Sqrt(Math.Max(0, (Squares / Weight) - (Pitch * Pitch)));
}

/// <summary>
/// Keeps, for each bin, the path that ends there with the most evidence. A path ends when its sum falls to zero, so
/// this is a cumulative-sum test over every glide at once.
/// </summary>
internal sealed class RidgeTracker(int bins)
{
    // Two bins a frame is a glide of 1,000 Hz a second.
    private const int Reach = 2;
    private const double StepCost = 0.2;

    private Ridge[] _ridges = new Ridge[bins];
    private Ridge[] _next = new Ridge[bins];

    public void Clear() => Array.Clear(_ridges);

    /// <summary>Takes a frame's evidence for a tone and finer pitch, by bin. Gives the best path.</summary>
    public Ridge Extend(long frame, ReadOnlySpan<double> evidence, ReadOnlySpan<double> pitches)
    {
        var best = default(Ridge);
        for (var bin = 0; bin < bins; bin++)
        {
            var from = BestWayTo(bin, frame);
            var (weight, pitch) = (Math.Max(0, evidence[bin]), pitches[bin]);
            _next[bin] = from.Score + evidence[bin] <= 0 ? default : new Ridge(
                from.Score + evidence[bin], from.First, frame,
                from.Weight + weight, from.Sum + (weight * pitch), from.Squares + (weight * pitch * pitch));
            best = _next[bin].Score > best.Score ? _next[bin] : best;
        }

        (_ridges, _next) = (_next, _ridges);
        return best;
    }

    private Ridge BestWayTo(int bin, long frame)
    {
        var best = new Ridge { First = frame };
        for (var from = Math.Max(0, bin - Reach); from <= Math.Min(bins - 1, bin + Reach); from++)
        {
            var score = _ridges[from].Score - (StepCost * Math.Abs(from - bin));
            if (score > best.Score)
            {
                best = _ridges[from] with { Score = score };
            }
        }

        return best;
    }
}
