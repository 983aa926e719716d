using System.Numerics.Tensors;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>
/// Peng's section 4.3.1: breathing is detail levels 7 and 8 (0.2 to 0.8 Hz) and the heartbeat levels 4 to 6 (0.8 to
/// 6 Hz). The paper does not say how its four wavelets are combined; here their reconstructions are averaged.
/// </summary>
internal sealed class WaveletSeparation : ISeparation
{
    private static readonly Wavelet[] Wavelets = [Wavelet.Db5, Wavelet.Db6, Wavelet.Sym6, Wavelet.Coif4];

    public bool Remembers => false;

    public (double[] Breathing, double[] Heart) Separate(double[] signal) =>
        (Band(signal, firstLevel: 7, lastLevel: 8), Band(signal, firstLevel: 4, lastLevel: 6));

    private static double[] Band(double[] signal, int firstLevel, int lastLevel)
    {
        var mean = new double[signal.Length];
        foreach (var wavelet in Wavelets)
        {
            TensorPrimitives.MultiplyAdd(
                wavelet.Details(signal, firstLevel, lastLevel), 1.0 / Wavelets.Length, mean, mean);
        }

        return mean;
    }
}
