using System.Numerics;

namespace NanoBed.Analysis.Signals;

/// <summary>
/// A radix-2 Fourier transform of one length. Math.NET's spreads a transform of this size over the thread pool and
/// recomputes its sines on each call, which a host with hundreds of beds cannot afford.
/// </summary>
internal sealed class Fft(int length)
{
    private readonly Complex[] _twiddles =
        [.. Enumerable.Range(0, length / 2).Select(k => Complex.FromPolarCoordinates(1, -2 * Math.PI * k / length))];

    /// <summary>The spectrum of a signal padded with zeros.</summary>
    public Complex[] Forward(ReadOnlySpan<double> signal)
    {
        var spectrum = new Complex[length];
        for (var i = 0; i < signal.Length; i++)
        {
            spectrum[i] = signal[i];
        }

        Transform(spectrum);
        return spectrum;
    }

    /// <summary>The real part of the first samples of the inverse transform. Overwrites the spectrum.</summary>
    public double[] Inverse(Complex[] spectrum, int count)
    {
        Transform(spectrum);
        var signal = new double[count];
        for (var i = 0; i < count; i++)
        {
            signal[i] = spectrum[(length - i) & (length - 1)].Real / length;
        }

        return signal;
    }

    private void Transform(Complex[] data)
    {
        for (int i = 1, reversed = 0; i < data.Length; i++)
        {
            var bit = data.Length >> 1;
            for (; (reversed & bit) != 0; bit >>= 1)
            {
                reversed ^= bit;
            }

            reversed ^= bit;
            if (i < reversed)
            {
                (data[i], data[reversed]) = (data[reversed], data[i]);
            }
        }

        for (var half = 1; half < data.Length; half *= 2)
        {
            var stride = data.Length / (2 * half);
            for (var start = 0; start < data.Length; start += 2 * half)
            {
                for (var k = 0; k < half; k++)
                {
                    var turned = _twiddles[k * stride] * data[start + half + k];
                    data[start + half + k] = data[start + k] - turned;
                    data[start + k] += turned;
                }
            }
        }
    }
}
