using NanoBed.Protocol;

namespace NanoBed.Analysis.Proximity;

/// <summary>Takes the two measurements that turn counts into pressure: a tare, and then a known weight.</summary>
internal sealed class ProximityScale(int sensorCount)
{
    private const double GravityMPerS2 = 9.80665;
    private const double TareS = 60;
    private const double WeighFromS = 5;
    private const double WeighToS = 55;

    // Several times a sensor's noise, and far less than a hand on the mat.
    private const double MostSpreadCounts = 50;

    private SteadyMeans? _means;
    private double? _weightKPa;

    public ProximityCalibration? Calibration { get; set; }

    /// <summary>From 0 to 1 while a measurement is under way, and otherwise null.</summary>
    public double? Progress => _means?.Progress;

    /// <summary>Why the last measurement was refused, in words for the user. The calibration then stays.</summary>
    public string? Problem { get; private set; }

    /// <summary>Takes the next minute, with nothing on the mat, as the baselines of Selzler's equation 3.</summary>
    public void BeginTare() => (_means, _weightKPa, Problem) = (new SteadyMeans(sensorCount, 0, TareS), null, null);

    /// <summary>Equations 5 and 6, from second 5 to 55 after a weight was put on a flat plate of that area.</summary>
    public void BeginCalibration(double massKg, double areaM2)
    {
        var kPa = massKg * GravityMPerS2 / areaM2 / 1000;
        var isValid = massKg > 0 && kPa > 0 && double.IsFinite(kPa);
        Problem = isValid ? null : "The weight's mass and the plate's area must be numbers above 0.";
        (_means, _weightKPa) = isValid ? (new SteadyMeans(sensorCount, WeighFromS, WeighToS), kPa) : (null, 0);
    }

    /// <summary>The calibration, if it was made for this mat at this current.</summary>
    public ProximityCalibration? For(int? ledMa) =>
        Calibration is { Version: ProximityCalibration.CurrentVersion } made
        && made.LedMa == ledMa
        && made.BaselineCounts.Count == sensorCount
            ? made
            : null;

    /// <summary>Gives up a measurement under way.</summary>
    public void Interrupt(string why) => (_means, Problem) = (null, _means is null ? Problem : why);

    public void Add(double timeS, ReadOnlySpan<double> counts, int? ledMa)
    {
        if (_means is not { } means)
        {
            return;
        }

        if (_weightKPa is not null && For(ledMa) is null)
        {
            Interrupt("Tare the mat first, at this LED current.");
            return;
        }

        means.Add(timeS, counts);
        if (means.Progress == 1)
        {
            _means = null;
            Problem = Fault(means) ?? (_weightKPa is { } kPa ? Weigh(means, kPa) : Tare(means.Means, ledMa));
        }
    }

    private static string? Fault(SteadyMeans means) =>
        means.Means.All(mean => mean is null) ? "No sensor gave readings."
        : means.SpreadCounts > MostSpreadCounts ? "The load on the mat changed. Leave it still, and try again."
        : means.Means.Any(mean => mean > ProximityBlock.FullScale - MostSpreadCounts)
            ? "A sensor is at the top of its range. Lower the LED current or the load."
        : null;

    private string? Tare(double?[] means, int? ledMa)
    {
        // The factor belongs to the sum of certain sensors, and outlives a tare only if they are the same.
        var old = For(ledMa);
        var isSameMat = old?.BaselineCounts.Zip(means).All(pair => pair.First is null == pair.Second is null) == true;
        Calibration = new ProximityCalibration(ledMa, means, isSameMat ? old!.KPaPerCount : null);
        return null;
    }

    private string? Weigh(SteadyMeans means, double weightKPa)
    {
        var rises = Calibration!.BaselineCounts
            .Zip(means.Means, (baseline, mean) => baseline is null ? 0 : mean - baseline)
            .ToList();
        if (rises.Contains(null))
        {
            return $"Sensor {rises.IndexOf(null)} has stopped since the tare. Mend it, or tare again.";
        }

        // Even a mean of many scans drifts by about the noise of one.
        var totalCounts = rises.Sum()!.Value;
        if (totalCounts <= sensorCount * Math.Max(1, means.SpreadCounts))
        {
            return "The weight hardly shows. Use a heavier one, or a higher LED current.";
        }

        Calibration = Calibration with { KPaPerCount = weightKPa / totalCounts };
        return null;
    }
}
