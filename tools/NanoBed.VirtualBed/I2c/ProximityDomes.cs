using NanoBed.VirtualBed.Board;

namespace NanoBed.VirtualBed.I2c;

/// <summary>
/// The silicone domes over the proximity sensors: a square patch, 28 mm apart, under the upper back. The rise time is
/// the one that Selzler measured; the counts and the noise are assumed, since the thesis's text gives none.
/// </summary>
internal sealed class ProximityDomes
{
    /// <summary>The patch is cut from a pressure image with so many cells a side.</summary>
    public const int GridCells = 32;

    public const double CountsPerKPaAt100Ma = 1200;

    private const int CentreRow = 10;
    private const double RestCountsAt100Ma = 3000;
    private const double TimeConstantS = 1.4 / 2.2;
    private const double StepS = 0.01;

    // A dome is linear within 2% up to the 2.4 kPa that were tested, and then stiffens.
    private const double FlattenedKPa = 12;

    private readonly RigOptions _options;
    private readonly VirtualClock _clock;
    private readonly Random _noise;
    private readonly double[] _image = new double[GridCells * GridCells];
    private readonly (int Cell, double OffsetCounts, double Gain)[] _domes;
    private readonly double[] _kPa;
    private double _lastS = double.NegativeInfinity;

    public ProximityDomes(RigOptions options, VirtualClock clock)
    {
        (_options, _clock) = (options, clock);
        _noise = RandomExtensions.Seeded(options.Seed, purpose: 41);
        var parts = RandomExtensions.Seeded(options.Seed, purpose: 40);
        var side = (int)Math.Ceiling(Math.Sqrt(options.Board.ProximityCount));
        var corner = ((CentreRow - (side / 2)) * GridCells) + ((GridCells - side) / 2);
        _kPa = new double[options.Board.ProximityCount];
        _domes = [.. _kPa.Select((_, i) => (
            corner + (i / side * GridCells) + (i % side),
            parts.Between(2000, 2500),
            Math.Exp(options.MatCellSpread * parts.Gaussian())))];
    }

    public double Counts(int sensor, int ledMa)
    {
        Follow();
        var (_, offsetCounts, gain) = _domes[sensor];
        var kPa = FlattenedKPa * Math.Tanh(_kPa[sensor] / FlattenedKPa);
        var reflected = gain * ledMa / 100 * (RestCountsAt100Ma + (CountsPerKPaAt100Ma * kPa));
        return offsetCounts + reflected + (_options.ProximityNoiseCounts * _noise.Gaussian());
    }

    private void Follow()
    {
        if (_clock.NowS - _lastS < StepS)
        {
            return;
        }

        var share = 1 - Math.Exp((_lastS - _clock.NowS) / TimeConstantS);
        _lastS = _clock.NowS;
        Array.Clear(_image);
        _options.Load.AddPressureKPa(_lastS, GridCells, GridCells, _image);
        for (var i = 0; i < _kPa.Length; i++)
        {
            _kPa[i] += share * (_image[_domes[i].Cell] - _kPa[i]);
        }
    }
}
