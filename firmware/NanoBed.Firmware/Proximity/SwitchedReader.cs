using System;
using System.Device.I2c;
using NanoBed.Firmware.I2c;
using NanoBed.Firmware.Vcnl4020;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Proximity;

/// <summary>Reads stock VCNL4020s one after another. One that fails is passed over until its next try is due.</summary>
internal sealed class SwitchedReader(SensorSwitch sensorSwitch, Vcnl4020Driver driver) : ProximityReader
{
    private readonly Retry _bus = new();
    private Retry[] _sensors = new Retry[0];
    private int _next;

    public override void Configure(int sensorCount, int ledMa, int rateHz)
    {
        driver.Configure(ledMa, rateHz);
        sensorSwitch.Release();
        _next = 0;
        _sensors = new Retry[sensorCount];
        for (var i = 0; i < sensorCount; i++)
        {
            _sensors[i] = new Retry();
        }
    }

    public override bool Step(long nowUs, int[] counts)
    {
        var sensor = _next++;
        var isLast = sensor == counts.Length;
        var status = nowUs < _bus.DueUs ? I2cTransferStatus.UnknownError
            : isLast ? sensorSwitch.EndScan()
            : Read(sensor, nowUs, counts);
        if (status == I2cTransferStatus.ClockStretchTimeout)
        {
            sensorSwitch.Release();
            _bus.Note(status, nowUs);
        }

        if (status != I2cTransferStatus.FullTransfer)
        {
            Array.Clear(counts, 0, counts.Length);
        }
        else if (!isLast)
        {
            return false;
        }

        _next = 0;
        return true;
    }

    /// <summary>A full transfer unless the scan cannot go on.</summary>
    private I2cTransferStatus Read(int sensor, long nowUs, int[] counts)
    {
        counts[sensor] = ProximityBlock.NoReading;
        var retry = _sensors[sensor];
        if (nowUs < retry.DueUs)
        {
            return I2cTransferStatus.FullTransfer;
        }

        var status = sensorSwitch.Select(sensor);
        if (status == I2cTransferStatus.FullTransfer)
        {
            status = driver.Read();
            counts[sensor] = driver.Counts;
        }

        retry.Note(status, nowUs);
        if (status == I2cTransferStatus.FullTransfer)
        {
            _bus.Note(status, nowUs);
        }

        return status == I2cTransferStatus.ClockStretchTimeout ? status : I2cTransferStatus.FullTransfer;
    }
}
