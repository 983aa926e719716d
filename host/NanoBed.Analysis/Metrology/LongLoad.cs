namespace NanoBed.Analysis.Metrology;

/// <summary>
/// Creep and drift under one weight, from its 30th minute on (thesis, 2.3 and 4.2). All are in percent.
/// </summary>
internal sealed class LongLoad
{
    public const double SteadyS = 1800;
    public const double HourS = 3600;

    private const double MinuteS = 60;
    private const double ThesisEndS = 11 * HourS;
    private const double LeastCreepS = 5 * MinuteS;
    private const int FewestForDrift = 10;

    private readonly LoadTrace _trace;
    private readonly Stretch _stretch;
    private readonly double _baseline;

    public LongLoad(LoadTrace trace, Stretch stretch, double baseline)
    {
        (_trace, _stretch, _baseline) = (trace, stretch, baseline);
        Hours = [.. Windows(HourS).Select(fromS => Creep(fromS + (MinuteS / 2), fromS + HourS - (MinuteS / 2))
            with { FromS = fromS, ToS = fromS + HourS })];
        Minutes = [.. Windows(MinuteS).Select(DriftFrom)];
        TotalCreep = Total();
        HourlyCreep = Hours.Count == 0 ? TooShort(SteadyS + HourS) : Average(Hours);
        Drift = Minutes.Count == 0 ? TooShort(SteadyS + MinuteS)
            : trace.RateHz * MinuteS < FewestForDrift ? Figure.Unknown($"it needs {FewestForDrift} samples a minute.")
            : Average(Minutes);
    }

    public Figure TotalCreep { get; }

    /// <summary>The creep within each whole hour.</summary>
    public IReadOnlyList<Figure> Hours { get; }

    /// <summary>The mean of those.</summary>
    public Figure HourlyCreep { get; }

    /// <summary>The drift within each whole minute.</summary>
    public IReadOnlyList<Figure> Minutes { get; }

    /// <summary>The mean of those.</summary>
    public Figure Drift { get; }

    public static bool ReachesSteadyState(Stretch stretch) =>
        stretch.SafeEndS - stretch.StartS >= SteadyS + (MinuteS / 2);

    /// <summary>The mean of the minute around a time.</summary>
    public static double Minute(LoadTrace trace, double timeS) =>
        trace.Mean(timeS - (MinuteS / 2), timeS + (MinuteS / 2));

    private static Figure Average(IReadOnlyList<Figure> windows)
    {
        var known = windows.Where(window => window.IsKnown).Select(window => window.Value).ToList();
        var remark = known.Count < windows.Count
            ? $"from {known.Count} of {windows.Count} windows; the rest have gaps."
            : null;
        return new Figure(known.Sum() / known.Count, windows[0].FromS, windows[^1].ToS, remark).OrMissing();
    }

    private IEnumerable<double> Windows(double lengthS)
    {
        for (var fromS = _stretch.StartS + SteadyS; fromS + lengthS <= _stretch.SafeEndS; fromS += lengthS)
        {
            yield return fromS;
        }
    }

    private Figure TooShort(double neededS) => Figure.Unknown(
        $"it needs one load of over {neededS / MinuteS} minutes; it has {_stretch.DurationS / MinuteS:0.#}.");

    private Figure Total()
    {
        var fromS = _stretch.StartS + SteadyS;
        var toS = Math.Min(_stretch.StartS + ThesisEndS, _stretch.SafeEndS - (MinuteS / 2));
        var hours = (toS - _stretch.StartS) / HourS;
        var remark = _stretch.DurationS < ThesisEndS - MinuteS
            ? $"up to hour {hours:0.##}; the thesis's figures are for 11."
            : null;
        return toS - fromS < LeastCreepS
            ? TooShort(SteadyS + LeastCreepS + MinuteS)
            : (Creep(fromS, toS) with { Remark = remark }).OrMissing();
    }

    /// <summary>Equation 2.</summary>
    private Figure Creep(double fromS, double toS) => new(
        100 * (Minute(_trace, toS) - Minute(_trace, fromS)) / (_trace.Mean(fromS, toS) - _baseline), fromS, toS);

    private Figure DriftFrom(double fromS)
    {
        var minute = _trace.Statistics(fromS, fromS + MinuteS);
        return new Figure(100 * minute.StandardDeviation / Math.Abs(minute.Mean - _baseline), fromS, fromS + MinuteS);
    }
}
