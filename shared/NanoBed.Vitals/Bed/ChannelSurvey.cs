using System;

namespace NanoBed.Vitals.Bed;

/// <summary>Measures every channel's variance (Peng, equation 2), less the part that hum and hiss explain.</summary>
/// <remarks>
/// Reading every sample of every channel would take half the instructions allowed. Each channel gets one glance a
/// frame instead: the mean of its last 0.1 s, which cancels both mains frequencies, and its last step.
/// </remarks>
internal sealed class ChannelSurvey
{
    private const int GlanceTicks = 10;
    private const int FewestGlances = 5;

    // White noise leaves 1/20 of its squared step in the variance; taking 1/8 covers the sampling error too.
    private const int RoughnessShare = 8;

    private readonly int _channelCount;
    private readonly int[] _recent;
    private readonly int[] _glances;
    private readonly int[] _sums;
    private readonly long[] _squares;
    private readonly int[] _steps;
    private int _newest;
    private int _previous;

    public ChannelSurvey(int channelCount)
    {
        _channelCount = channelCount;
        _recent = new int[GlanceTicks * channelCount];
        _glances = new int[channelCount];
        _sums = new int[channelCount];
        _squares = new long[channelCount];
        _steps = new int[channelCount];
        Variances = new int[channelCount];
    }

    /// <summary>In counts squared, as of each channel's last <see cref="Close"/>.</summary>
    public int[] Variances { get; }

    /// <summary>Whether the last closing came after enough glances to renew <see cref="Variances"/>.</summary>
    public bool IsFresh { get; private set; }

    public void Record(int[] counts)
    {
        _previous = _newest;
        _newest = (_newest + _channelCount) % _recent.Length;
        Array.Copy(counts, 0, _recent, _newest, _channelCount);
    }

    public void Glance(int channel)
    {
        var recent = _recent;
        var stride = _channelCount;
        var sum = 0;
        for (var i = recent.Length - stride + channel; i >= 0; i -= stride)
        {
            sum += recent[i];
        }

        var step = recent[_newest + channel] - recent[_previous + channel];
        _glances[channel]++;
        _sums[channel] += sum;
        _squares[channel] += (long)sum * sum;
        _steps[channel] += step * step;
    }

    public void Close(int channel)
    {
        var glances = _glances[channel];
        IsFresh = glances >= FewestGlances;
        if (IsFresh)
        {
            long sum = _sums[channel];
            var spread = (_squares[channel] - (sum * sum / glances)) / (GlanceTicks * GlanceTicks);
            var variance = (int)((spread - (_steps[channel] / RoughnessShare)) / glances);
            Variances[channel] = variance > 0 ? variance : 0;
        }

        _glances[channel] = 0;
        _sums[channel] = 0;
        _squares[channel] = 0;
        _steps[channel] = 0;
    }

    /// <summary>Drops what was seen so far: a movement would outweigh every breath.</summary>
    public void Restart()
    {
        Array.Clear(_glances, 0, _channelCount);
        Array.Clear(_sums, 0, _channelCount);
        Array.Clear(_squares, 0, _channelCount);
        Array.Clear(_steps, 0, _channelCount);
    }
}
