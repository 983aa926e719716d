using System.Numerics.Tensors;
using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>
/// The frame of Peng et al. (Sensors 19:3843, 2019): in each period take the channel of greatest variance, separate
/// it, and count peaks. As in the paper, nothing checks that the peaks are breaths or beats.
/// </summary>
internal sealed class PengMethod : IRateMethod
{
    public const int RateHz = 100;

    private const int UpdateSamples = 10 * RateHz;

    private readonly ISeparation _separation;
    private readonly Action<WindowRates> _report;
    private readonly Resampler _resampler;
    private readonly History[] _channels;
    private readonly double _windowS;
    private long _windows;

    public PengMethod(ISeparation separation, double rateHz, int channels, double windowS, Action<WindowRates> report)
    {
        (_separation, _windowS, _report) = (separation, windowS, report);
        _resampler = new Resampler(rateHz, RateHz, channels, Take);
        _channels = [.. Enumerable.Range(0, channels).Select(_ => new History(WindowSamples))];
    }

    private int WindowSamples => (int)(_windowS * RateHz);

    public void Push(ReadOnlySpan<double> interleaved) => _resampler.Push(interleaved);

    public void Finish() => _resampler.Finish();

    private void Take(ReadOnlySpan<double> sample)
    {
        for (var c = 0; c < sample.Length; c++)
        {
            _channels[c].Add(sample[c]);
        }

        var count = _channels[0].Count;
        if (count == (long)Math.Round((_windows + 1) * _windowS * RateHz))
        {
            var (breathing, heart) = Separate();
            _report(new WindowRates(
                _windows * _windowS,
                ++_windows * _windowS,
                PeakSearch.BeatsPerMinute(heart),
                PeakSearch.BreathsPerMinute(breathing)));
        }
        else if (_separation.Remembers && count % UpdateSamples == 0)
        {
            Separate();
        }
    }

    /// <summary>Equations 2 and 3. A channel with a gap has a variance of NaN, and is never chosen.</summary>
    private (double[] Breathing, double[] Heart) Separate()
    {
        var (chosen, largest) = (Array.Empty<double>(), 0.0);
        foreach (var channel in _channels)
        {
            var signal = channel.Last(WindowSamples);
            TensorPrimitives.Subtract(signal, signal.Average(), signal);
            var deviation = Series.Rms(signal);
            (chosen, largest) = deviation > largest ? (signal, deviation) : (chosen, largest);
        }

        return largest > 0 ? _separation.Separate(chosen) : ([], []);
    }
}
