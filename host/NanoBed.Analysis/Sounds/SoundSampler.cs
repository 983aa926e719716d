using NanoBed.Analysis.Signals;
using NanoBed.Protocol;

namespace NanoBed.Analysis.Sounds;

/// <summary>
/// Does to a recording what the device does to sound: its band-pass filter, its grid and its choice of instants. A
/// block that it gives out has 256 values, and NaN wherever nothing was read.
/// </summary>
internal sealed class SoundSampler
{
    /// <summary>
    /// Heart and muscle sounds are far louder than a wheeze, and sparse sampling would spread them over every pitch.
    /// </summary>
    public const double HighPassHz = 350;

    public const double LowPassHz = 900;

    private const int FilterOrder = 4;
    private const int Oversampling = 4;
    private const double FilterRateHz = Oversampling * SoundSchedule.RateHz;

    private readonly Butterworth _highPass;
    private readonly Butterworth _lowPass = Butterworth.LowPass(FilterOrder, LowPassHz, FilterRateHz);
    private readonly SoundSchedule _schedule = new();
    private readonly double[] _grid = new double[SoundSchedule.BlockInstants];
    private readonly double[] _block = new double[SoundSchedule.BlockInstants];
    private readonly Resampler _resampler;
    private readonly Action<ReadOnlySpan<double>> _output;
    private readonly int _points;
    private long _filtered;
    private long _blockUs;
    private int _instants;

    public SoundSampler(double rateHz, int points, Action<ReadOnlySpan<double>> output, double highPassHz = HighPassHz)
    {
        _points = SoundSchedule.Allows(points) ? points : throw new ArgumentOutOfRangeException(nameof(points));
        _output = output;
        _highPass = Butterworth.HighPass(FilterOrder, highPassHz, FilterRateHz);
        _resampler = new Resampler(rateHz, FilterRateHz, channels: 1, Filter);
    }

    public int Seed { get; init; } = SoundSchedule.DefaultSeed;

    /// <summary>Puts a packet's counts at their instants. One that was late or missed stays NaN.</summary>
    public static void Place(SoundBlock packet, Span<double> block)
    {
        var schedule = new SoundSchedule();
        schedule.Begin(packet.Points, packet.Seed, packet.TimeUs);
        block.Fill(double.NaN);
        for (var point = 0; point < packet.Points; point++)
        {
            block[schedule.Next()] = packet.Value(point) is <= SoundBlock.MaxCount and var count ? count : double.NaN;
        }
    }

    /// <summary>Takes one channel. A gap is NaN.</summary>
    public void Push(ReadOnlySpan<double> samples) => _resampler.Push(samples);

    public void Finish()
    {
        if (_instants > 0)
        {
            _grid.AsSpan(_instants).Fill(double.NaN);
            Sample();
        }
    }

    private void Filter(ReadOnlySpan<double> sample)
    {
        var isKnown = double.IsFinite(sample[0]);
        var value = _lowPass.Next(_highPass.Next(isKnown ? sample[0] : 0));
        if (_filtered++ % Oversampling != 0)
        {
            return;
        }

        _grid[_instants++] = isKnown ? value : double.NaN;
        if (_instants == _grid.Length)
        {
            Sample();
        }
    }

    private void Sample()
    {
        Array.Fill(_block, double.NaN);
        _schedule.Begin(_points, Seed, _blockUs);
        for (var point = 0; point < _points; point++)
        {
            var instant = _schedule.Next();
            _block[instant] = _grid[instant];
        }

        (_instants, _blockUs) = (0, _blockUs + SoundSchedule.BlockUs);
        _output(_block);
    }
}
