using NanoBed.Analysis.Vitals.Peng;

namespace NanoBed.Analysis.Vitals;

internal enum RateMethodName
{
    Auto,
    Smoothing,
    Wavelet,
    Eemd,
}

internal static class RateMethods
{
    public static IRateMethod Create(
        RateMethodName name, double rateHz, int channels, double windowS, Action<WindowRates> report)
    {
        return name switch
        {
            RateMethodName.Auto => new AutoMethod(rateHz, channels, windowS, report),
            RateMethodName.Smoothing => Peng(new DynamicSmoothing()),
            RateMethodName.Wavelet => Peng(new WaveletSeparation()),
            RateMethodName.Eemd => Peng(new EemdSeparation()),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

        PengMethod Peng(ISeparation separation) => new(separation, rateHz, channels, windowS, report);
    }
}
