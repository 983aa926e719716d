using NanoBed.Analysis.Sounds;
using NanoBed.Protocol;

namespace NanoBed.Service.Live;

/// <summary>Finds stretches of wheeze-like sound in one boot's packets. Times are the device's.</summary>
internal sealed class SoundAnalysis(Action<long, long> found)
{
    // Two slow breaths.
    private const long JoinUs = 12_000_000;

    // A long stretch is cut, so that it reaches the store while it lasts.
    private const long LongestStretchUs = 60_000_000;
    private const long LongestGapUs = 2_000_000;

    // A night is thousands of times as long as a recording, so one faint wheeze is not enough to mark it.
    private const double LeastStretchScore = 8 * WheezeMonitor.LeastScore;

    private readonly double[] _block = new double[SoundSchedule.BlockInstants];
    private WheezeMonitor? _monitor;
    private long _nextUs;
    private (long StartUs, long EndUs, double Score)? _stretch;

    public bool IsOn { get; private set; }

    /// <summary>Takes packets of every type, since they all tell the time.</summary>
    public void Take(Packet packet)
    {
        if (SoundBlock.Read(packet) is { } block)
        {
            IsOn = true;
            Take(block);
        }
        else if (SettingsReport.Read(packet) is { } report)
        {
            IsOn = report.Settings[Setting.Microphone] != 0;
        }

        if (_stretch is var (startUs, endUs, _)
            && (packet.TimeUs - endUs > JoinUs || endUs - startUs > LongestStretchUs))
        {
            EndStretch();
        }
    }

    public void Finish()
    {
        _monitor?.Finish();
        _monitor = null;
        EndStretch();
    }

    private void Take(SoundBlock block)
    {
        if (_monitor is null || block.TimeUs - _nextUs > LongestGapUs)
        {
            Finish();
            var originUs = _nextUs = block.TimeUs;
            _monitor = new WheezeMonitor();
            _monitor.Found += wheeze => Join(wheeze, originUs);
        }

        for (; _nextUs <= block.TimeUs; _nextUs += SoundSchedule.BlockUs)
        {
            Array.Fill(_block, double.NaN);
            if (_nextUs == block.TimeUs)
            {
                SoundSampler.Place(block, _block);
            }

            _monitor.Push(_block);
        }
    }

    private void Join(Wheeze wheeze, long originUs) => _stretch = (
        _stretch?.StartUs ?? originUs + (long)(wheeze.StartS * 1e6),
        originUs + (long)(wheeze.EndS * 1e6),
        (_stretch?.Score ?? 0) + wheeze.Score);

    private void EndStretch()
    {
        if (_stretch is (var startUs, var endUs, >= LeastStretchScore))
        {
            found(startUs, endUs);
        }

        _stretch = null;
    }
}
