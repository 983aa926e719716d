using System;

namespace NanoBed.Vitals;

/// <summary>Rates, presence and turns from the piezo channels, in integers, for the bedside display.</summary>
internal sealed class DeviceVitals
{
    public const int RateHz = 100;
    public const int UpdateS = 10;
    private const int UpdateTicks = UpdateS * RateHz;
    private const int OccupiedVariance = 100;

    private readonly int[] _sums;
    private readonly long[] _squares;
    private readonly int[] _breathsByUpdate;
    private int _ticks;
    private int _updates;
    private int _staticLoad = -1;
    private int _fast;
    private int _slow;
    private bool _inhaling;

    public DeviceVitals(int channelCount, int periodS)
    {
        if (channelCount < 1 || channelCount > 32)
        {
            throw new ArgumentOutOfRangeException(nameof(channelCount));
        }

        if (periodS != 10 && periodS != 30 && periodS != 60)
        {
            throw new ArgumentOutOfRangeException(nameof(periodS));
        }

        _sums = new int[channelCount];
        _squares = new long[channelCount];
        _breathsByUpdate = new int[periodS / UpdateS];
    }

    /// <summary>Tenths of a beat a minute; 0 when unknown.</summary>
    public int HeartRateDeciBpm { get; private set; }

    /// <summary>Tenths of a breath a minute; 0 when unknown.</summary>
    public int BreathingRateDeciBpm { get; private set; }

    public int HeartQualityPercent { get; private set; }

    public int BreathingQualityPercent { get; private set; }

    /// <summary>The channel that the rates come from; -1 when there is none.</summary>
    public int SelectedChannel { get; private set; } = -1;

    /// <summary>The third of the bed's width (0-2) that holds the sleeper; -1 when there is none.</summary>
    public int Region { get; private set; } = -1;

    public int TurnCount { get; private set; }

    public bool IsMoving { get; private set; }

    public Presence Presence { get; private set; }

    /// <summary>Takes one 10 ms tick of 12-bit counts. True when a new result is ready.</summary>
    public bool Push(int[] counts)
    {
        for (var channel = 0; channel < _sums.Length; channel++)
        {
            var count = counts[channel];
            _sums[channel] += count;
            _squares[channel] += count * count;
        }

        if (SelectedChannel >= 0)
        {
            _fast += ((counts[SelectedChannel] << 8) - _fast) >> 5;
            _slow += (_fast - _slow) >> 7;
            var inhaling = _fast > _slow;
            if (inhaling && !_inhaling)
            {
                _breathsByUpdate[_updates % _breathsByUpdate.Length]++;
            }

            _inhaling = inhaling;
        }

        if (++_ticks < UpdateTicks)
        {
            return false;
        }

        Publish();
        return true;
    }

    /// <summary>Tells of ticks that were missed.</summary>
    public void Skip(int ticks)
    {
        if (ticks > 0)
        {
            _updates = 0;
            Array.Clear(_breathsByUpdate, 0, _breathsByUpdate.Length);
        }
    }

    /// <summary>What a mat says: -1 no mat, 0 unloaded, 1 loaded.</summary>
    public void SetStaticLoad(int state) => _staticLoad = state;

    private void Publish()
    {
        long largest = -1;
        var best = 0;
        for (var channel = 0; channel < _sums.Length; channel++)
        {
            var variance = (_squares[channel] - ((long)_sums[channel] * _sums[channel] / _ticks)) / _ticks;
            if (variance > largest)
            {
                largest = variance;
                best = channel;
            }

            _sums[channel] = 0;
            _squares[channel] = 0;
        }

        _ticks = 0;
        var occupied = _staticLoad < 0 ? largest > OccupiedVariance : _staticLoad > 0;
        var region = occupied ? best % 9 / 3 : -1;
        IsMoving = region >= 0 && Region >= 0 && region != Region;
        TurnCount += IsMoving ? 1 : 0;
        Region = region;
        Presence = occupied ? Presence.Occupied : Presence.Empty;
        SelectedChannel = occupied ? best : -1;
        var breaths = 0;
        foreach (var count in _breathsByUpdate)
        {
            breaths += count;
        }

        _updates++;
        var known = occupied && _updates > _breathsByUpdate.Length;
        BreathingRateDeciBpm = known ? breaths * 600 / (_breathsByUpdate.Length * UpdateS) : 0;
        BreathingQualityPercent = known ? 50 : 0;
        HeartRateDeciBpm = 0;
        HeartQualityPercent = 0;
        _breathsByUpdate[_updates % _breathsByUpdate.Length] = 0;
    }
}
