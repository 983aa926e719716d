using NanoBed.Analysis.Calibration;
using NanoBed.Analysis.Proximity;
using NanoBed.Cli.Metrology;
using NanoBed.Formats;
using NanoBed.Formats.Devices;

namespace NanoBed.Cli.Calibrating;

/// <summary>What <c>calibrate</c> found, as it writes it and <c>reconstruct</c> reads it.</summary>
internal sealed record CalibrationFile
{
    public const int CurrentVersion = 1;
    private const int KeptDigits = 6;

    public int Version { get; init; } = CurrentVersion;

    public required MatForm Mat { get; init; }

    public required double KPaPerCount { get; init; }

    /// <summary>Row-major, with the divider undone. Null for a proximity sensor that was silent.</summary>
    public required IReadOnlyList<double?> TareCounts { get; init; }

    public static CalibrationFile Of(Calibrator calibrator, double areaCm2) => new()
    {
        Mat = calibrator.Mat,
        KPaPerCount = Digits.Keep(calibrator.KPaPerCount(areaCm2), KeptDigits),
        TareCounts = [.. calibrator.TareCounts.Select(counts =>
            double.IsFinite(counts) ? Digits.Keep(counts, KeptDigits) : (double?)null)],
    };

    public static CalibrationFile Read(string path)
    {
        var file = JsonFile.Read<CalibrationFile>(path, CurrentVersion);
        var problem = file.KPaPerCount is not (> 0 and <= double.MaxValue) ? "kPaPerCount must be a number above 0."
            : file.TareCounts.Count != (long)file.Mat.Rows * file.Mat.Cols
                ? $"it is for {file.Mat}, but has {file.TareCounts.Count} tareCounts."
            : file.TareCounts.Any(counts => !double.IsFinite(counts ?? 0))
                || (file.Mat.Kind == MatKind.Resistive && file.TareCounts.Contains(null))
                ? "each of tareCounts must be a number."
            : null;
        return problem is null ? file : throw new InputException($"{path}: {problem}");
    }

    public MatCalibration ToResistive() => new([.. TareCounts.Select(counts => counts!.Value)], KPaPerCount);

    public ProximityCalibration ToProximity() => new(Mat.LedMa, TareCounts, KPaPerCount);
}
