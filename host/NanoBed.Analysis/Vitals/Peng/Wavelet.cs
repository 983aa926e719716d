namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>Mallat's transform with an orthogonal wavelet, mirrored at the ends as in PyWavelets' default.</summary>
/// <param name="lowPass">The decomposition filter of the approximation.</param>
internal sealed class Wavelet(double[] lowPass)
{
    private readonly double[] _highPass = [.. lowPass.Select((_, k) => (k % 2 == 0 ? -1 : 1) * lowPass[^(k + 1)])];

    public static Wavelet Db5 { get; } = new(
    [
        0.0033357252854737712, -0.012580751999081999, -0.006241490212798274, 0.07757149384004572,
        -0.032244869584638375, -0.24229488706638203, 0.13842814590132074, 0.7243085284377729, 0.6038292697971896,
        0.16010239797419293,
    ]);

    public static Wavelet Db6 { get; } = new(
    [
        -0.0010773010853084796, 0.004777257510945511, 0.0005538422011614961, -0.03158203931748603,
        0.027522865530305727, 0.09750160558732304, -0.12976686756726194, -0.22626469396543983, 0.31525035170919763,
        0.7511339080210954, 0.49462389039845306, 0.11154074335010947,
    ]);

    public static Wavelet Sym6 { get; } = new(
    [
        0.015404109327027373, 0.0034907120842174702, -0.11799011114819057, -0.048311742585633, 0.4910559419267466,
        0.787641141030194, 0.3379294217276218, -0.07263752278646252, -0.021060292512300564, 0.04472490177066578,
        0.0017677118642428036, -0.007800708325034148,
    ]);

    public static Wavelet Coif4 { get; } = new(
    [
        -1.7849909144933469e-06, -3.259647940030751e-06, 3.1229861599195265e-05, 6.233885431278719e-05,
        -0.0002599743371222568, -0.0005890202246332165, 0.0012665610789256603, 0.0037514346971460866,
        -0.0056582838001308835, -0.015211728187697211, 0.02508225333794961, 0.03933442260558915,
        -0.09622042453595264, -0.06662747236681717, 0.43438603311435653, 0.7822389344242826, 0.41530842700068227,
        -0.05607731960356926, -0.08126671024919373, 0.02668230466960483, 0.01606894713157503, -0.007346167936268051,
        -0.001629492425226786, 0.000892313902537003,
    ]);

    /// <summary>The signal rebuilt from the details of some levels alone. Level 1 is the finest.</summary>
    public double[] Details(double[] signal, int firstLevel, int lastLevel)
    {
        var band = new double[signal.Length];
        if (firstLevel <= 1)
        {
            AddUpsampled(Downsample(signal, _highPass), _highPass, band);
        }

        if (lastLevel > 1)
        {
            AddUpsampled(Details(Downsample(signal, lowPass), firstLevel - 1, lastLevel - 1), lowPass, band);
        }

        return band;
    }

    private static double[] Downsample(double[] signal, double[] filter)
    {
        var coefficients = new double[(signal.Length + filter.Length - 1) / 2];
        var period = 2 * signal.Length;
        for (var i = 0; i < coefficients.Length; i++)
        {
            for (var k = 0; k < filter.Length; k++)
            {
                var at = ((2 * i + 1 - k) % period + period) % period;
                coefficients[i] += filter[k] * signal[Math.Min(at, period - 1 - at)];
            }
        }

        return coefficients;
    }

    private static void AddUpsampled(double[] coefficients, double[] filter, double[] signal)
    {
        for (var i = 0; i < coefficients.Length; i++)
        {
            for (var k = Math.Max(0, 2 * i + 2 - signal.Length); k < Math.Min(filter.Length, 2 * i + 2); k++)
            {
                signal[2 * i + 1 - k] += filter[k] * coefficients[i];
            }
        }
    }
}
