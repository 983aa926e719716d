using System;
using System.Device.I2c;
using NanoBed.Firmware.I2c;
using NanoBed.Firmware.Proximity;
using NanoBed.Firmware.Vcnl4020;
using NanoBed.Protocol;
using static NanoBed.Firmware.Vcnl4020.Vcnl4020Registers;

namespace NanoBed.Firmware.EnableChain;

/// <summary>Reads a whole scan in one burst. The sensors all take each write, so they are set up together.</summary>
internal sealed class ChainReader(ChainBurst burst, Vcnl4020Driver allSensors) : ProximityReader
{
    public const int ResultBytes = 2;
    private const int SetUpIntervalUs = 5_000_000;

    private readonly Retry _retry = new();
    private Phase _phase;
    private long _setUpDueUs;
    private int _rateCode;
    private int _ledCode;

    private enum Phase
    {
        Stop,
        SetRate,
        SetLed,
        DropOldResults,
        Start,
        Scan,
    }

    public override void Configure(int sensorCount, int ledMa, int rateHz)
    {
        _rateCode = RateCode(rateHz);
        _ledCode = LedCode(ledMa);
        _phase = Phase.Stop;
    }

    public override bool Step(long nowUs, int[] counts)
    {
        Array.Clear(counts, 0, counts.Length);
        if (nowUs < _retry.DueUs)
        {
            return true;
        }

        var status = _phase switch
        {
            Phase.Stop => allSensors.Write(Command, Stopped),
            Phase.SetRate => allSensors.Write(Rate, _rateCode),
            Phase.SetLed => allSensors.Write(Led, _ledCode),
            Phase.Start => allSensors.Write(Command, Running),
            _ => burst.Read(Result),
        };
        _retry.Note(status, nowUs);
        if (status != I2cTransferStatus.FullTransfer)
        {
            return true;
        }

        if (_phase != Phase.Scan)
        {
            _setUpDueUs = nowUs + SetUpIntervalUs;
            return ++_phase == Phase.Scan;
        }

        // A sensor that is reached and has nothing new may have lost power, and its set-up with it. Setting up costs
        // all of them a scan, so it is rare.
        _phase = Unpack(counts) || nowUs < _setUpDueUs ? Phase.Scan : Phase.Stop;
        return true;
    }

    /// <summary>Whether every sensor that was reached had a result.</summary>
    private bool Unpack(int[] counts)
    {
        var bytes = burst.Bytes;
        var reached = burst.Reached < counts.Length ? burst.Reached : counts.Length;
        var isComplete = true;
        for (var i = 0; i < reached; i++)
        {
            counts[i] = (bytes[ResultBytes * i] << 8) | bytes[(ResultBytes * i) + 1];
            isComplete &= counts[i] != ProximityBlock.NoReading;
        }

        return isComplete;
    }
}
