using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Tests.Signals;

public class SignalTests
{
    [Theory]
    [InlineData(true, 5, 0.5)]
    [InlineData(false, 5, 0.5)]
    [InlineData(true, 1, 1)]
    [InlineData(false, 1, 0)]
    [InlineData(true, 20, 0)]
    public void ButterworthHalvesThePowerAtItsCutoff(bool lowPass, double toneHz, double power)
    {
        var filter = lowPass ? Butterworth.LowPass(4, 5, 100) : Butterworth.HighPass(4, 5, 100);
        var output = Array.ConvertAll(Tone(toneHz, 100, 20), filter.Next);
        Assert.Equal(power, 2 * Math.Pow(Series.Rms(output.AsSpan(1000)), 2), 0.001);
    }

    [Fact]
    public void FftMatchesMathNetAndInvertsItself()
    {
        var (signal, fft) = (Tone(7.3, 100, 1), new Fft(128));
        Complex[] expected = [.. signal.Select(x => new Complex(x, 0)), .. new Complex[28]];
        Fourier.Forward(expected, FourierOptions.Matlab);
        Assert.Equal(expected, fft.Forward(signal), (a, b) => (a - b).Magnitude < 1e-9);
        Assert.Equal(signal, fft.Inverse(fft.Forward(signal), signal.Length), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(50, 2, 1)]
    [InlineData(137, 2, 1)]
    [InlineData(1000, 2, 1)]
    [InlineData(1000, 99, 0)]
    public void ResamplingKeepsTheLengthAndWhatFitsTheNewRate(double fromHz, double toneHz, double height)
    {
        var output = new List<double>();
        var resampler = new Resampler(fromHz, 100, 1, sample => output.Add(sample[0]));
        resampler.Push(Tone(toneHz, fromHz, 10));
        resampler.Finish();
        Assert.Equal(1000, output.Count);
        Assert.Equal(height, output.Skip(100).Max(), 0.01);
    }

    private static double[] Tone(double toneHz, double rateHz, int lengthS) =>
        [.. Enumerable.Range(0, (int)(lengthS * rateHz)).Select(i => Math.Sin(Math.Tau * toneHz * i / rateHz))];
}
