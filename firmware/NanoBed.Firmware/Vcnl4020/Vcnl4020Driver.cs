using System.Device.I2c;
using NanoBed.Protocol;
using static NanoBed.Firmware.Vcnl4020.Vcnl4020Registers;

namespace NanoBed.Firmware.Vcnl4020;

/// <summary>
/// Reads whichever VCNL4020 is connected. It remembers nothing about a sensor: one transfer fetches its ID, set-up,
/// ready bit and result, so one that was swapped, reset or has stopped is noticed at once.
/// </summary>
internal sealed class Vcnl4020Driver(int busId)
{
    private const int ModeBits = 0x07;
    private const int RateBits = 0x07;
    private const int LedBits = 0x3F;

    private readonly I2cDevice _device = new(new I2cConnectionSettings(busId, Address));
    private readonly byte[] _first = [Command];
    private readonly byte[] _registers = new byte[Result + 2 - Command];
    private readonly byte[] _write = new byte[2];
    private int _rateCode;
    private int _ledCode;

    /// <summary>What the last <see cref="Read"/> gave: a new measurement, or no reading.</summary>
    public int Counts;

    public void Configure(int ledMa, int scanRateHz)
    {
        _ledCode = LedCode(ledMa);
        _rateCode = RateCode(scanRateHz);
    }

    /// <summary>Whether any sensor is connected. This changes nothing in it.</summary>
    public I2cTransferStatus Probe() => _device.Write(_first).Status;

    public I2cTransferStatus Read()
    {
        Counts = ProximityBlock.NoReading;
        var registers = _registers;
        var status = _device.WriteRead(_first, registers).Status;
        if (status != I2cTransferStatus.FullTransfer)
        {
            return status;
        }

        if (registers[Id - Command] >> 4 != Product)
        {
            return I2cTransferStatus.UnknownError;
        }

        var mode = registers[0] & ModeBits;
        var hasRate = (registers[Rate - Command] & RateBits) == _rateCode;
        var hasLed = (registers[Led - Command] & LedBits) == _ledCode;
        if (mode != Running || !hasRate || !hasLed)
        {
            // One write for each visit keeps the visit short. Rate and current are set while it is stopped.
            return mode != Stopped ? Write(Command, Stopped)
                : !hasRate ? Write(Rate, _rateCode)
                : !hasLed ? Write(Led, _ledCode)
                : Write(Command, Running);
        }

        if ((registers[0] & Ready) != 0)
        {
            Counts = (registers[Result - Command] << 8) | registers[Result + 1 - Command];
        }

        return status;
    }

    /// <summary>Writes a register of every sensor that is connected.</summary>
    public I2cTransferStatus Write(byte register, int value)
    {
        _write[0] = register;
        _write[1] = (byte)value;
        return _device.Write(_write).Status;
    }
}
