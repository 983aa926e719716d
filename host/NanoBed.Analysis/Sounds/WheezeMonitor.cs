using NanoBed.Protocol;

namespace NanoBed.Analysis.Sounds;

/// <summary>Turns sampled blocks into wheezes, in constant memory. Times count from the first block.</summary>
internal sealed class WheezeMonitor
{
    /// <summary>Chosen by the sound evaluation's tuning table.</summary>
    public const double LeastScore = 2.25;

    // One brief wheeze in a recording of 15 s is above this, and a few in an hour are not.
    private const double LeastFraction = 0.004;

    private readonly SoundRecovery _recovery = new();
    private readonly Spectrogram _spectrogram = new();
    private readonly WheezeDetector _detector;
    private readonly double[] _sound = new double[SoundRecovery.Hop];

    // Recovery runs half a block behind.
    private long _frame = -SoundRecovery.Hop / Spectrogram.Hop;
    private double _wheezeS;

    public WheezeMonitor(double leastScore = LeastScore) => _detector = new WheezeDetector(leastScore, wheeze =>
    {
        _wheezeS += wheeze.EndS - wheeze.StartS;
        Found?.Invoke(wheeze);
    });

    public event Action<Wheeze>? Found;

    /// <summary>Each power spectrum of the recovered sound, from frame 0.</summary>
    public event Action<ReadOnlySpan<double>>? SpectrumReady;

    /// <summary>How much sound could be recovered.</summary>
    public double HeardS { get; private set; }

    /// <summary>The share of the heard time that has wheeze; null before anything was heard.</summary>
    public double? Fraction => HeardS > 0 ? Math.Min(1, _wheezeS / HeardS) : null;

    public bool? HasWheeze => Fraction is { } fraction ? fraction >= LeastFraction : null;

    /// <summary>Takes a block's 256 instants in any unit, with NaN for those that were not read.</summary>
    public void Push(ReadOnlySpan<double> block)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(block.Length, SoundSchedule.BlockInstants);
        PushHalf(block[..SoundRecovery.Hop]);
        PushHalf(block[SoundRecovery.Hop..]);
    }

    /// <summary>Completes a wheeze under way.</summary>
    public void Finish() => _detector.Finish();

    private void PushHalf(ReadOnlySpan<double> sampled)
    {
        _recovery.Next(sampled, _sound);
        for (var at = 0; at < _sound.Length; at += Spectrogram.Hop, _frame++)
        {
            if (_frame >= 0)
            {
                var power = _spectrogram.Next(_sound.AsSpan(at, Spectrogram.Hop));
                HeardS += double.IsFinite(power[0]) ? Spectrogram.HopS : 0;
                SpectrumReady?.Invoke(power);
                _detector.Take(_frame, power);
            }
        }
    }
}
