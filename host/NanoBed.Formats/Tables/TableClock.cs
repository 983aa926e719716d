using NanoBed.Formats.Timing;

namespace NanoBed.Formats.Tables;

/// <summary>The column that times a table's rows, and its unit. Without one, the rows are counted.</summary>
internal sealed record TableClock(Column? Column, double UnitS, Cadence Cadence)
{
    private const double DayS = 86_400;

    // From 1989 to 2103.
    private const double FirstEpochS = 6e8;
    private const double LastEpochS = 4.2e9;
    private const double SlowestEpochStepS = 60;
    private const double RateTolerance = 0.1;
    private const int CountingRows = 50;
    private const string IgnoreIt = "To ignore the column, give --time-unit none and --rate HZ.";

    private static readonly double[] DecimalUnitsS = [1, 1e-3, 1e-6, 1e-9];

    /// <summary>Whether the column is a clock or a counter of any kind, and so no sensor.</summary>
    public static bool IsTimeOrIndex(Column column) =>
        column.IsClock || Naming.IsTime(column.Name) || Naming.IsIndex(column.Name)
        || Naming.MayBeTime(column.Name) && column.Rises
        || !Naming.IsSensor(column.Name) && (column.RisesSteadily || column.Rises && EpochUnitS(column) > 0
            || column.Index == 0 && column.OnlyClimbs
            || column.Counts && (column.Index == 0 || column.Steps.Length > CountingRows));

    /// <param name="candidates">The columns that are not read as values.</param>
    /// <param name="defaultRateHz">For a table that gives no rate. Null makes that an error.</param>
    public static TableClock Find(
        IEnumerable<Column> candidates, double? statedRateHz, double? defaultRateHz, InputContext context)
    {
        var options = context.Options;
        Column[] columns = options.TimeUnit == TimeUnit.None ? [] : [.. candidates.Where(IsTimeOrIndex)];
        var knownRateHz = statedRateHz ?? options.RateHz;
        var clocks = Array.FindAll(columns, column => column.IsClock || Naming.MayBeTime(column.Name)
            || !Naming.IsIndex(column.Name) && (!column.Counts || EpochUnitS(column) > 0 || options.TimeUnit > 0));

        // Of several clocks, the finest whose unit is known, and a mere counter last.
        var usable = clocks.Where(column => !column.IsText && !column.NeedsMark)
            .Select(column => UnitOf(column, knownRateHz ?? defaultRateHz, options) is { } unitS
                && Cadence.Of(column.Values.Select(value => value * unitS)) is { } cadence
                    ? new TableClock(column, unitS, cadence)
                    : null)
            .OfType<TableClock>()
            .MinBy(clock => (clock.Column!.Counts && !Naming.MayBeTime(clock.Column.Name), clock.Cadence.BatchS >= 0));
        if (usable is not null)
        {
            context.OwnRate(usable.Cadence.RateHz);
            return usable;
        }

        if (clocks is [var unusable, ..] && !(unusable.Values.Count < 2 && (knownRateHz ?? defaultRateHz) is not null))
        {
            if (knownRateHz is null || unusable.Steps.Any(step => step < 0) && !unusable.Rises)
            {
                throw context.Error(WhyUnusable(unusable));
            }

            context.Warn($"{unusable.Title} gives no usable times, so the rows are taken to be evenly spaced.");
        }

        var rateHz = statedRateHz is { } stated ? context.OwnRate(stated) : options.RateHz ?? defaultRateHz
            ?? throw context.Error("it has no time column and states no rate. Give --rate HZ"
                + " (or, if each line is a frame, --shape ROWSxCOLS).");

        // A counter that skips shows where rows were lost.
        var counter = Array.Find(columns, column => column.Counts && column.Steps.All(step => step > 0));
        return new TableClock(counter, 1 / rateHz, Cadence.Exact(rateHz));
    }

    private static double? UnitOf(Column column, double? rateHz, InputOptions options)
    {
        if (column.IsClock)
        {
            return 1;
        }

        if ((options.TimeUnit ?? Naming.UnitOfTime(column.Name)) is { } unit)
        {
            return Seconds(unit);
        }

        if (EpochUnitS(column) is > 0 and var epochUnitS)
        {
            return epochUnitS;
        }

        var step = Cadence.Of(column.Values)?.PeriodS ?? double.NaN;
        var fittingUnitS = Array.Find(DecimalUnitsS, unitS => step * unitS * rateHz - 1 is > -RateTolerance
            and < RateTolerance);
        if (fittingUnitS > 0)
        {
            return fittingUnitS;
        }

        // Spreadsheets count days from 1900. Otherwise, steps below one are seconds: nothing else is written so.
        var isDays = column.Values.Find(double.IsFinite) is > 30_000 and < 70_000 && step < 1.5 / DayS;
        return isDays ? DayS : step < 1 && (column.Index == 0 || Naming.MayBeTime(column.Name)) ? 1 : null;
    }

    private static double Seconds(TimeUnit unit) => unit switch
    {
        TimeUnit.Ms => 1e-3,
        TimeUnit.Us => 1e-6,
        TimeUnit.Ns => 1e-9,
        TimeUnit.Min => 60,
        TimeUnit.H => 3600,
        TimeUnit.Days => DayS,
        _ => 1,
    };

    /// <summary>Zero if the values are no dates since 1970.</summary>
    private static double EpochUnitS(Column column)
    {
        var first = column.Values.Find(double.IsFinite);
        return Array.Find(DecimalUnitsS, unitS => first * unitS is > FirstEpochS and < LastEpochS
            && Cadence.Quantile(column.Steps, 0.5) * unitS <= (unitS == 1 ? 1 : SlowestEpochStepS));
    }

    private static string WhyUnusable(Column column)
    {
        if (column is { IsText: true, FirstWord: var (line, word) })
        {
            return $"line {line}: {InputContext.Quote(word)} in {column.Title} is not a time that can be read. Write "
                + $"plain numbers, or dates such as 2024-01-31 22:00:00.5. {IgnoreIt}";
        }

        if (column.NeedsMark)
        {
            return TableRows.AskForMark(column.FirstAmbiguous!.Value.Line, column.FirstAmbiguous.Value.Text);
        }

        return Cadence.Of(column.Values) is { } cadence
            ? $"line {column.FirstLine}: {column.Title} is a clock that steps by {cadence.PeriodS:G6}, but in what "
                + "unit? Give --time-unit s, ms or us, or --rate HZ."
            : column.Steps.Any(step => step < 0)
                ? $"the times in {column.Title} do not rise from line {column.FirstLine} on. Sort the rows. {IgnoreIt}"
                : $"{column.Title} has too few different times to give a rate. Give --rate HZ.";
    }
}
