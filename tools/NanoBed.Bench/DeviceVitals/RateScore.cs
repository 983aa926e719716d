namespace NanoBed.Bench.DeviceRates;

/// <summary>Errors and coverage over the windows that have a true rate.</summary>
internal sealed class RateScore
{
    private const double WrongShare = 0.1;

    private readonly List<(double Error, double Share)> _errors = [];
    private int _windows;

    public static string[] Header { get; } = ["Windows", "Coverage", "MAE, a minute", "Accuracy", "Off by over 10%"];

    public void Add(double? measured, double truth)
    {
        _windows++;
        if (measured is { } rate)
        {
            _errors.Add((Math.Abs(rate - truth), Math.Abs(rate - truth) / truth));
        }
    }

    public string[] Cells() =>
    [
        $"{_windows}",
        $"{100.0 * _errors.Count / _windows:F1}%",
        _errors.Count == 0 ? "" : $"{_errors.Average(each => each.Error):F2}",
        _errors.Count == 0 ? "" : $"{100 * (1 - _errors.Average(each => each.Share)):F1}%",
        $"{_errors.Count(each => each.Share > WrongShare)}",
    ];
}
