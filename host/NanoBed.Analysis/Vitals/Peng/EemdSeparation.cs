using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>
/// Peng's section 4.3.2: the mean modes of copies of the signal with white noise added. Ten copies of up to ten sifts
/// make the paper's 100 passes a mode. It does not say which modes it keeps; here their frequency decides.
/// </summary>
internal sealed class EemdSeparation : ISeparation
{
    private const int NoisePairs = 5;
    private const int Modes = 10;
    private const double NoiseShare = 0.05;
    private const int Seed = 1;
    private const double BreathingFromHz = 0.1;
    private const double HeartFromHz = 0.8;
    private const double HeartToHz = 3;

    public bool Remembers => false;

    public (double[] Breathing, double[] Heart) Separate(double[] signal)
    {
        var (breathing, heart) = (new double[signal.Length], new double[signal.Length]);
        foreach (var mode in MeanModes(signal))
        {
            var crossings = mode.Skip(1).Where((value, before) => value > 0 && mode[before] <= 0).Count();
            var frequencyHz = (double)crossings * PengMethod.RateHz / mode.Length;
            if (frequencyHz is >= BreathingFromHz and <= HeartToHz)
            {
                var band = frequencyHz < HeartFromHz ? breathing : heart;
                TensorPrimitives.Add(band, mode, band);
            }
        }

        return (breathing, heart);
    }

    private static double[][] MeanModes(double[] signal)
    {
        double[][] means = [.. Enumerable.Range(0, Modes).Select(_ => new double[signal.Length])];
        var source = new Normal(0, NoiseShare * Series.Rms(signal), new Random(Seed));
        var (noise, noisy) = (new double[signal.Length], new double[signal.Length]);
        for (var pair = 0; pair < NoisePairs; pair++)
        {
            // Each noise is added once and subtracted once, so that little of it is left in so small an ensemble.
            source.Samples(noise);
            foreach (var sign in (ReadOnlySpan<double>)[1, -1])
            {
                TensorPrimitives.MultiplyAdd(noise, sign, signal, noisy);
                foreach (var (mode, mean) in EmpiricalModes.Of(noisy, Modes).Zip(means))
                {
                    TensorPrimitives.MultiplyAdd(mode, 0.5 / NoisePairs, mean, mean);
                }
            }
        }

        return means;
    }
}
