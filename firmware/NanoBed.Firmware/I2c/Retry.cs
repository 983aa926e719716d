using System.Device.I2c;

namespace NanoBed.Firmware.I2c;

/// <summary>When to try a chip again. The wait doubles with each failure.</summary>
internal sealed class Retry
{
    private const int LeastAbsentUs = 10_000;
    private const int MostAbsentUs = 1_000_000;

    // A transfer on a bus that is held low stops all sampling for a second, so it must be rare.
    private const int LeastStuckUs = 4_000_000;
    private const int MostStuckUs = 512_000_000;

    private int _waitUs;

    /// <summary>A field, because a property costs an interpreted call.</summary>
    public long DueUs;

    /// <summary>Takes note of how a transfer ended.</summary>
    public void Note(I2cTransferStatus status, long nowUs)
    {
        if (status == I2cTransferStatus.FullTransfer)
        {
            _waitUs = 0;
            return;
        }

        var isStuck = status == I2cTransferStatus.ClockStretchTimeout;
        var leastUs = isStuck ? LeastStuckUs : LeastAbsentUs;
        var mostUs = isStuck ? MostStuckUs : MostAbsentUs;
        var waitUs = 2 * _waitUs;
        _waitUs = waitUs < leastUs ? leastUs : waitUs > mostUs ? mostUs : waitUs;
        DueUs = nowUs + _waitUs;
    }
}
