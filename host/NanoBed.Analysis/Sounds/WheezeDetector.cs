using System.Numerics.Tensors;

namespace NanoBed.Analysis.Sounds;

/// <summary>
/// Finds wheezes in a stream of power spectra: ridges that stand above the pitches around them, are not there all the
/// time, and do not hold one pitch as a machine does. Only ratios count, so gain does not matter.
/// </summary>
internal sealed class WheezeDetector(double leastScore, Action<Wheeze> found)
{
    // 160 to 950 Hz.
    private const int FirstBin = 20;
    private const int EndBin = 120;
    private const int SurroundBins = 20;

    // Added to every bin, as a share of the mean power, so that a faint tone from across the room does not count.
    private const double FloorShare = 0.7;

    // The natural logarithm of the power ratio above which a bin speaks for a tone.
    private const double Prominence = 1.5;

    // A voice has other harmonics 64 to 208 Hz away, and the strongest of them counts against a bin.
    private const int NearestRivalBins = 8;
    private const int FarthestRivalBins = 26;
    private const double RivalShare = 0.6;

    private const int HabitFrames = 128;

    // Half a second, in which the habit is unknown, and a stethoscope is often still being placed.
    private const int SettlingFrames = 32;
    private const int EndedAfterFrames = 8;
    private const double LongestS = 4;
    private const double LeastSpreadHz = 1.5;

    private readonly RidgeTracker _tracker = new(EndBin - FirstBin);
    private readonly double[] _levels = new double[Spectrogram.Bins];
    private readonly double[] _habits = new double[Spectrogram.Bins];
    private readonly double[] _prominences = new double[Spectrogram.Bins];
    private readonly double[] _evidence = new double[EndBin - FirstBin];
    private readonly double[] _pitches = new double[EndBin - FirstBin];
    private long _heardFrames;
    private Ridge _best;

    public void Take(long frame, ReadOnlySpan<double> power)
    {
        var floor = FloorShare * TensorPrimitives.Sum(power) / power.Length;
        if (!double.IsNormal(floor))
        {
            // A gap, or perfect silence.
            Finish();
            return;
        }

        TensorPrimitives.Add(power, floor, _levels);
        TensorPrimitives.Log<double>(_levels, _levels);
        FindProminences();
        if (_heardFrames <= SettlingFrames)
        {
            return;
        }

        Weigh();
        var ridge = _tracker.Extend(frame, _evidence, _pitches);
        if (ridge.Score >= leastScore && ridge.Score > _best.Score)
        {
            _best = ridge;
        }
        else if (_best.Score > 0 && frame - _best.Last >= EndedAfterFrames)
        {
            Finish();
        }
    }

    /// <summary>Ends the ridge under way.</summary>
    public void Finish()
    {
        var startS = Spectrogram.TimeS(_best.First) - (Spectrogram.WindowS / 2);
        var endS = Spectrogram.TimeS(_best.Last) + (Spectrogram.WindowS / 2);
        if (_best.Score > 0 && endS - startS <= LongestS && _best.PitchSpread * Spectrogram.BinHz >= LeastSpreadHz)
        {
            found(new Wheeze(Math.Max(0, startS), endS, _best.Pitch * Spectrogram.BinHz, _best.Score));
        }

        _best = default;
        _tracker.Clear();
    }

    /// <summary>How far each bin stands above those around it, beyond its habit of the last two seconds.</summary>
    private void FindProminences()
    {
        var habitFrames = Math.Min(++_heardFrames, HabitFrames);
        for (var bin = 0; bin < _levels.Length; bin++)
        {
            var around = Between(_levels, bin - SurroundBins, bin + SurroundBins);
            var prominence = _levels[bin] - (TensorPrimitives.Sum(around) / around.Length);
            _habits[bin] += (prominence - _habits[bin]) / habitFrames;
            _prominences[bin] = prominence - Math.Max(0, _habits[bin]);
        }
    }

    private void Weigh()
    {
        for (var bin = FirstBin; bin < EndBin; bin++)
        {
            var rival = Math.Max(
                TensorPrimitives.Max(Between(_prominences, bin - FarthestRivalBins, bin - NearestRivalBins)),
                TensorPrimitives.Max(Between(_prominences, bin + NearestRivalBins, bin + FarthestRivalBins)));
            _evidence[bin - FirstBin] = _prominences[bin] - (RivalShare * Math.Max(0, rival)) - Prominence;
            _pitches[bin - FirstBin] = bin + PeakOffset(_levels[bin - 1], _levels[bin], _levels[bin + 1]);
        }
    }

    private static ReadOnlySpan<double> Between(double[] values, int firstBin, int lastBin) =>
        values.AsSpan(Math.Max(0, firstBin)..Math.Min(values.Length, lastBin + 1));

    /// <summary>Where a parabola through three levels has its top.</summary>
    private static double PeakOffset(double below, double level, double above) =>
        (2 * level) - below - above is > 0 and var bend ? Math.Clamp((above - below) / (2 * bend), -2, 2) : 0;
}
