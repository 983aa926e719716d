using NanoBed.Analysis.DeviceMethod;
using NanoBed.Analysis.Vitals.Peng;

namespace NanoBed.Analysis.Vitals;

internal enum RateMethodName
{
    Auto,
    Device,
    Smoothing,
    Wavelet,
    Eemd,
}

internal static class RateMethods
{
    /// <param name="isDeviceCounts">Whether the signal came from a device, so that its code needs no amplifier.</param>
    public static IRateMethod Create(
        RateMethodName name,
        double rateHz,
        int channels,
        double windowS,
        Action<WindowRates> report,
        bool isDeviceCounts = false)
    {
        return name switch
        {
            RateMethodName.Auto => new AutoMethod(rateHz, channels, windowS, report),
            RateMethodName.Device => new DeviceRateMethod(rateHz, channels, windowS, report, isDeviceCounts),
            RateMethodName.Smoothing => Peng(new DynamicSmoothing()),
            RateMethodName.Wavelet => Peng(new WaveletSeparation()),
            RateMethodName.Eemd => Peng(new EemdSeparation()),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

        PengMethod Peng(ISeparation separation) => new(separation, rateHz, channels, windowS, report);
    }
}
