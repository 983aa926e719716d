using System.Globalization;

namespace NanoBed.Service.Exports.Report;

/// <summary>Puts a night's times and figures into words.</summary>
internal sealed class ReportText(NightSource source)
{
    public const string Unknown = "–";

    public bool ClocksChange { get; } =
        source.Local(source.Night.Span.Start).Offset != source.Local(source.Night.Span.End).Offset;

    public static string Duration(double seconds) => TimeSpan.FromSeconds(Math.Round(seconds)) switch
    {
        { TotalMinutes: < 1 } time => Plain($"{time.Seconds} s"),
        { TotalMinutes: < 10, Seconds: > 0 } time => Plain($"{time.Minutes} min {time.Seconds} s"),
        { TotalHours: < 1 } time => Plain($"{time.Minutes} min"),
        var time => Plain($"{(int)time.TotalHours} h {time.Minutes} min"),
    };

    /// <summary>Rounded down, so that only the whole is 100%.</summary>
    public static string Percent(double share) => Plain($"{Math.Floor(Math.Round(100 * share, 6))}%");

    public static string Plain(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>On a night when the clocks change, an hour can come twice, and the offset says which.</summary>
    public string Clock(DateTimeOffset? time) => time is not { } known ? Unknown
        : ClocksChange ? Plain($"{source.Local(known):HH:mm (zzz)}")
        : ShortClock(known);

    public string ShortClock(DateTimeOffset time) => source.HasClock
        ? Plain($"{source.Local(time):HH:mm}")
        : Plain($"{(int)(time - source.Night.Span.Start).TotalHours}:{time:mm}");
}
