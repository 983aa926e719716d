namespace NanoBed.Analysis.Metrology;

/// <summary>From 10% to 90% of the steady state, after a moving average of one second (thesis, 4.2).</summary>
internal static class RiseTime
{
    public const double LowShare = 0.1;
    public const double HighShare = 0.9;

    private const double HalfWay = 0.5;
    private const double AverageS = 1;
    private const double LeadS = 5;
    private const double GapPeriods = 2.5;
    private const double FewestPeriods = 1.5;

    // A brief load stands in for the steady state only if its last two quarters agree this well.
    private const double SettledShare = 0.02;

    /// <returns>The figure, between its two crossings, and the readings taken as 0 and 100%.</returns>
    public static (Figure Rise, double Low, double High) Of(LoadTrace trace, Stretch stretch)
    {
        var (beforeFromS, beforeToS) = stretch.Before;
        var low = trace.Mean(Math.Max(beforeFromS, beforeToS - Math.Max(LeadS, 2 * stretch.MarginS)), beforeToS);
        if (double.IsNaN(low))
        {
            return (Figure.Unknown("the moment of loading was not recorded."), low, low);
        }

        if (LongLoad.ReachesSteadyState(stretch))
        {
            var steady = LongLoad.Minute(trace, stretch.StartS + LongLoad.SteadyS);
            return (Cross(trace, stretch, low, steady), low, steady);
        }

        var (endS, quarterS) = (stretch.SafeEndS, (stretch.SafeEndS - stretch.StartS) / 4);
        var last = trace.Mean(endS - quarterS, endS);
        if (Math.Abs(last - trace.Mean(endS - (2 * quarterS), endS - quarterS)) > SettledShare * Math.Abs(last - low))
        {
            return (Figure.Unknown("the reading had not settled. Leave the weight for 31 minutes."), low, last);
        }

        var rise = Cross(trace, stretch, low, last);
        const string Brief = "taken against the last quarter of the load, not its 30th minute as in the thesis.";
        return (rise with { Remark = rise.Remark ?? Brief }, low, last);
    }

    /// <summary>The moving average, centred, as a share of the way from one reading to the other.</summary>
    public static IEnumerable<LoadSample> Shares(LoadTrace trace, double fromS, double toS, double low, double high)
    {
        var length = Math.Max(1, (int)Math.Round(AverageS * trace.RateHz));
        var (window, sum) = (new Queue<LoadSample>(), 0.0);
        foreach (var (timeS, load) in trace.Between(fromS, toS))
        {
            var share = (load - low) / (high - low);
            window.Enqueue(new LoadSample(timeS, share));
            sum += share;
            if (window.Count == length)
            {
                var oldest = window.Dequeue();
                yield return new LoadSample((oldest.TimeS + timeS) / 2, sum / length);
                sum -= oldest.Load;
            }
        }
    }

    private static Figure Cross(LoadTrace trace, Stretch stretch, double low, double high)
    {
        var (previous, lowS, isHalfWay) = (new LoadSample(double.NaN, double.NaN), double.NaN, false);
        foreach (var sample in Shares(trace, stretch.StartS - stretch.MarginS - LeadS, stretch.EndS, low, high))
        {
            // Noise may cross the low mark early, so its last crossing on the way up counts.
            lowS = !isHalfWay && previous.Load < LowShare && sample.Load >= LowShare ? TimeAt(LowShare) : lowS;
            isHalfWay |= sample.Load >= HalfWay && double.IsFinite(lowS);
            if (isHalfWay && sample.Load >= HighShare)
            {
                return Judge(trace, lowS, TimeAt(HighShare));
            }

            previous = sample;

            double TimeAt(double share) => previous.TimeS
                + ((sample.TimeS - previous.TimeS) * (share - previous.Load) / (sample.Load - previous.Load));
        }

        return Figure.Unknown("no rise from 10% to 90% was recorded.");
    }

    private static Figure Judge(LoadTrace trace, double lowS, double highS)
    {
        var periodS = 1 / trace.RateHz;
        var times = trace.Between(lowS - AverageS, highS + AverageS).Select(sample => sample.TimeS);
        var longestStepS = times.Prepend(lowS - AverageS).Zip(times.Append(highS + AverageS), (a, b) => b - a).Max();
        return longestStepS > Math.Max(GapPeriods * periodS, (highS - lowS) / 10)
            ? Figure.Unknown("samples are missing during the rise.")
            : highS - lowS < FewestPeriods * periodS
                ? Figure.Unknown($"the rise is too quick for samples {periodS:G3} s apart.")
                : new Figure(highS - lowS, lowS, highS);
    }
}
