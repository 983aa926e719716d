using NanoBed.Analysis.Signals;

namespace NanoBed.Analysis.Vitals;

/// <summary>The cheap work that every channel gets: two bands, and their levels second by second.</summary>
internal sealed class SensorChannel
{
    public const int HeartRateHz = 100;
    public const int BreathRateHz = 10;
    public const int HeartHistoryS = 24;
    public const int BreathHistoryS = 68;

    private const int LevelHistoryS = 128;
    private const double HeartLowHz = 2;
    private const double HeartHighHz = 16;
    private const double BreathHighHz = 1.5;
    private const double SwayHz = 0.1;
    private const int MostMissingPerSecond = 25;

    private readonly Butterworth _heartHighPass = Butterworth.HighPass(4, HeartLowHz, HeartRateHz);
    private readonly Butterworth _heartLowPass = Butterworth.LowPass(4, HeartHighHz, HeartRateHz);
    private readonly Butterworth _breathLowPass = Butterworth.LowPass(4, BreathHighHz, HeartRateHz);
    private readonly Butterworth _sway = Butterworth.HighPass(2, SwayHz, BreathRateHz);
    private double _held;
    private double _heartEnergy;
    private double _breathEnergy;
    private double _humEnergy;
    private int _missing;

    public History Heart { get; } = new(HeartHistoryS * HeartRateHz);

    public History Breath { get; } = new(BreathHistoryS * BreathRateHz);

    /// <summary>The RMS of the heart band in each second.</summary>
    public History HeartLevel { get; } = new(LevelHistoryS);

    /// <summary>The RMS of the breathing band in each second.</summary>
    public History BreathLevel { get; } = new(LevelHistoryS);

    /// <summary>The RMS of the fastest changes, such as mains hum, in the last whole second.</summary>
    public double HumLevel { get; private set; }

    /// <summary>Whether the last whole second was a gap.</summary>
    public bool Missing { get; private set; }

    public void Push(double sample)
    {
        if (double.IsNaN(sample))
        {
            _missing++;
        }
        else
        {
            _humEnergy += (sample - _held) * (sample - _held) / 4;
            _held = sample;
        }

        var heart = _heartLowPass.Next(_heartHighPass.Next(_held));
        var slow = _breathLowPass.Next(_held);
        Heart.Add(heart);
        _heartEnergy += heart * heart;
        if (Heart.Count % (HeartRateHz / BreathRateHz) == 0)
        {
            var sway = _sway.Next(slow);
            Breath.Add(slow);
            _breathEnergy += sway * sway;
        }
    }

    public void EndSecond()
    {
        HeartLevel.Add(Math.Sqrt(_heartEnergy / HeartRateHz));
        BreathLevel.Add(Math.Sqrt(_breathEnergy / BreathRateHz));
        HumLevel = Math.Sqrt(_humEnergy / HeartRateHz);
        Missing = _missing > MostMissingPerSecond;
        (_heartEnergy, _breathEnergy, _humEnergy, _missing) = (0, 0, 0, 0);
    }
}
