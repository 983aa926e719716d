using MathNet.Numerics.Statistics;
using NanoBed.Vitals;

namespace NanoBed.Analysis.DeviceMethod;

/// <summary>Stands in for the amplifiers: turns 100 Hz samples of any unit and offset into 12-bit counts.</summary>
/// <remarks>All channels share one gain, so that their variances stay comparable. It looks 20 s ahead.</remarks>
internal sealed class CountScaler(int channels, Action<ReadOnlySpan<double>> output)
{
    private const int BlockTicks = Timing.TicksPerSlot;
    private const int BlocksHeld = 3;
    private const int BlocksRemembered = 13;
    private const int SmoothingTicks = 10;
    private const double MidScale = 2048;
    private const double FullScale = 4095;

    // The mean deviation that the gain aims for. A beat's peaks reach five times as far.
    private const double AimedCounts = 300;
    private const double GainRisePerBlock = 1.25;
    private const double CouplingTicks = 4 * Timing.TicksPerSecond;

    private readonly Queue<(double[] Samples, double Size)> _blocks = [];
    private readonly Queue<double> _sizes = [];
    private readonly double[] _baselines = [.. Enumerable.Repeat(double.NaN, channels)];
    private readonly double[] _counts = new double[channels];
    private readonly List<double> _filling = [];
    private double _size;

    /// <summary>Stops the gain from rising, so that a bed that has been left stays as quiet as it is.</summary>
    public bool HoldsGain { get; set; }

    public void Push(ReadOnlySpan<double> sample)
    {
        _filling.AddRange(sample);
        if (_filling.Count == BlockTicks * channels)
        {
            EndBlock();
            if (_blocks.Count == BlocksHeld)
            {
                Release();
            }
        }
    }

    public void Finish()
    {
        if (_filling.Count > 0)
        {
            EndBlock();
        }

        while (_blocks.Count > 0)
        {
            Release();
        }
    }

    private void EndBlock()
    {
        double[] samples = [.. _filling];
        _filling.Clear();

        // Sized on the channel that moves most once smoothed: one full of hum must not set the gain.
        var size = Enumerable.Range(0, channels)
            .Select(channel => Measure(samples, channel))
            .MaxBy(each => each.Smoothed).Deviation;
        _blocks.Enqueue((samples, size));
        _sizes.Enqueue(size);
        if (_sizes.Count > BlocksRemembered)
        {
            _sizes.Dequeue();
        }
    }

    private (double Mean, double Deviation, double Smoothed) Measure(double[] samples, int channel)
    {
        double mean = 0, deviation = 0, smoothed = 0, run = 0;
        var known = 0;
        for (var i = channel; i < samples.Length; i += channels)
        {
            mean += double.IsFinite(samples[i]) ? (samples[i] - mean) / ++known : 0;
        }

        for (int i = channel, tick = 1; i < samples.Length; i += channels, tick++)
        {
            var value = double.IsFinite(samples[i]) ? samples[i] - mean : 0;
            deviation += Math.Abs(value);
            run += value;
            if (tick % SmoothingTicks == 0)
            {
                smoothed += Math.Abs(run);
                run = 0;
            }
        }

        return (mean, deviation / Math.Max(1, known), smoothed);
    }

    private void Release()
    {
        // The median ignores movements; the least of the blocks ahead makes room at once for someone who lies down.
        var wanted = Math.Max(_sizes.Median(), _blocks.Min(block => block.Size));
        var samples = _blocks.Dequeue().Samples;
        var from = _size > 0 ? _size : wanted;
        _size = Math.Max(wanted, HoldsGain ? from : from / GainRisePerBlock);
        for (var at = 0; at < samples.Length; at += channels)
        {
            var size = from + ((_size - from) * at / samples.Length);
            for (var channel = 0; channel < channels; channel++)
            {
                var value = samples[at + channel];
                if (double.IsFinite(value) && double.IsNaN(_baselines[channel]))
                {
                    _baselines[channel] = Measure(samples, channel).Mean;
                }

                _counts[channel] = double.IsFinite(value) ? Amplify(value, size, ref _baselines[channel]) : double.NaN;
            }

            output(_counts);
        }
    }

    private static double Amplify(double value, double size, ref double baseline)
    {
        // A signal that hits a rail drags the baseline along, so that a step in offset is soon over.
        var reach = size * MidScale / AimedCounts;
        baseline = Math.Clamp(baseline + ((value - baseline) / CouplingTicks), value - reach, value + reach);
        var share = reach > 0 ? (value - baseline) / reach : 0;
        return Math.Clamp(Math.Round(MidScale * (1 + share)), 0, FullScale);
    }
}
