namespace NanoBed.Analysis.Signals;

/// <summary>A Butterworth filter of even order, as a cascade of second-order sections.</summary>
internal sealed class Butterworth
{
    private readonly Section[] _sections;

    private Butterworth(int order, double cutoffHz, double rateHz, bool highPass)
    {
        var (sin, cos) = Math.SinCos(2 * Math.PI * cutoffHz / rateHz);
        _sections = new Section[order / 2];
        for (var i = 0; i < _sections.Length; i++)
        {
            var damping = sin * Math.Cos(Math.PI * (2 * i + 1) / (2 * order));
            var b0 = (highPass ? 1 + cos : 1 - cos) / 2 / (1 + damping);
            _sections[i] = new Section(
                b0, highPass ? -2 * b0 : 2 * b0, -2 * cos / (1 + damping), (1 - damping) / (1 + damping));
        }
    }

    public static Butterworth LowPass(int order, double cutoffHz, double rateHz) => new(order, cutoffHz, rateHz, false);

    public static Butterworth HighPass(int order, double cutoffHz, double rateHz) => new(order, cutoffHz, rateHz, true);

    public double Next(double sample)
    {
        foreach (ref var section in _sections.AsSpan())
        {
            sample = section.Next(sample);
        }

        return sample;
    }

    /// <summary>Filters forwards and backwards, so that nothing is delayed. The ends are mirrored.</summary>
    public double[] ZeroPhase(ReadOnlySpan<double> signal)
    {
        var pad = signal.Length / 2;
        var padded = new double[signal.Length + 2 * pad];
        signal.CopyTo(padded.AsSpan(pad));
        for (var i = 0; i < pad; i++)
        {
            padded[pad - 1 - i] = signal[i];
            padded[pad + signal.Length + i] = signal[^(i + 1)];
        }

        for (var pass = 0; pass < 2; pass++)
        {
            foreach (ref var section in _sections.AsSpan())
            {
                section.Reset();
            }

            foreach (ref var sample in padded.AsSpan())
            {
                sample = Next(sample);
            }

            Array.Reverse(padded);
        }

        return padded[pad..^pad];
    }

    private struct Section(double b0, double b1, double a1, double a2)
    {
        // Keeps the state of a silent channel out of the denormal numbers, which are slow.
        private const double Bias = 1e-100;

        private double _first;
        private double _second;

        public void Reset() => _first = _second = 0;

        public double Next(double input)
        {
            var output = b0 * input + _first;
            _first = b1 * input + _second - a1 * output;
            _second = b0 * input + Bias - a2 * output;
            return output;
        }
    }
}
