using System.Numerics.Tensors;
using MathNet.Numerics.Interpolation;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>Empirical mode decomposition: Peng's equations 9 to 13.</summary>
internal static class EmpiricalModes
{
    private const int MostSifts = 10;
    private const double SettledChange = 0.2;

    /// <summary>Up to a number of intrinsic mode functions, fastest first. What they leave is the residue.</summary>
    public static List<double[]> Of(double[] signal, int mostModes)
    {
        var modes = new List<double[]>();
        var residue = (double[])signal.Clone();
        while (modes.Count < mostModes && Sift(residue) is { } mode)
        {
            modes.Add(mode);
            TensorPrimitives.Subtract(residue, mode, residue);
        }

        return modes;
    }

    private static double[]? Sift(double[] residue)
    {
        var mode = (double[])residue.Clone();
        var mean = new double[mode.Length];
        for (var sift = 0; sift < MostSifts; sift++)
        {
            Array.Clear(mean);
            if (!AddHalfEnvelope(mode, 1, mean) || !AddHalfEnvelope(mode, -1, mean))
            {
                return sift == 0 ? null : mode;
            }

            var change = 0.0;
            for (var n = 0; n < mode.Length; n++)
            {
                change += mean[n] * mean[n] / (mode[n] * mode[n]);
                mode[n] -= mean[n];
            }

            if (change <= SettledChange)
            {
                break;
            }
        }

        return mode;
    }

    /// <summary>Adds half of the cubic spline through the maxima (sign 1) or the minima (sign -1).</summary>
    private static bool AddHalfEnvelope(double[] signal, int sign, double[] sum)
    {
        List<double> places = [0], heights = [0];
        for (var n = 1; n < signal.Length - 1; n++)
        {
            if (sign * (signal[n] - signal[n - 1]) > 0 && sign * (signal[n] - signal[n + 1]) >= 0)
            {
                places.Add(n);
                heights.Add(signal[n]);
            }
        }

        if (places.Count < 3)
        {
            return false;
        }

        // Each end takes the nearest extremum's height, or its own if that lies further out.
        places.Add(signal.Length - 1);
        heights[0] = sign * Math.Max(sign * heights[1], sign * signal[0]);
        heights.Add(sign * Math.Max(sign * heights[^1], sign * signal[^1]));
        var spline = CubicSpline.InterpolateNaturalSorted([.. places], [.. heights]);
        for (var n = 0; n < sum.Length; n++)
        {
            sum[n] += spline.Interpolate(n) / 2;
        }

        return true;
    }
}
