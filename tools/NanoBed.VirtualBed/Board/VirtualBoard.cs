using System.Device.I2c;
using NanoBed.DeviceApi;
using NanoBed.VirtualBed.I2c;

namespace NanoBed.VirtualBed.Board;

/// <summary>A microcontroller's peripherals and what is wired to them. Every call costs virtual time.</summary>
internal sealed class VirtualBoard : VirtualHardware
{
    // The ADC takes its sample this long into the call.
    private const int AdcSampleUs = 30;

    private readonly VirtualClock _clock;
    private readonly CallCosts _costs;
    private readonly AnalogInputs _analog;

    public VirtualBoard(RigOptions options, VirtualClock clock, VirtualUart uart)
    {
        _clock = clock;
        _costs = options.Costs;
        Uart = uart;
        Pins = new VirtualPins(clock);
        _analog = new AnalogInputs(options, Pins);
        I2c = new I2cWiring(options, clock, Pins);
    }

    public VirtualPins Pins { get; }

    public I2cWiring I2c { get; }

    public VirtualUart Uart { get; }

    public override int SerialBytesToRead => Uart.BytesToRead;

    public override void OpenPin(int pin, bool isOutput) => Pins.Open(pin, isOutput);

    public override void ClosePin(int pin) => Pins.Close(pin);

    public override void SetPin(int pin, bool isHigh, bool byToggle)
    {
        _clock.Spend(byToggle ? _costs.ToggleUs : _costs.WriteUs);
        Pins.Drive(pin, isHigh);
    }

    public override bool ReadPin(int pin)
    {
        _clock.Spend(_costs.ToggleUs);
        return Pins.IsHigh(pin);
    }

    public override int ReadAdc(int channel)
    {
        var counts = _analog.Convert(channel, _clock.NowUs + AdcSampleUs);
        _clock.Spend(_costs.AdcReadUs);
        return counts;
    }

    public override void OpenI2c(I2cConnectionSettings device) => I2c.Bus(device.BusId).Speed = device.BusSpeed;

    public override I2cTransferStatus TransferI2c(
        I2cConnectionSettings device, SpanByte write, SpanByte read, out int bytesTransferred) =>
        I2c.Bus(device.BusId).Transfer(device.DeviceAddress, write, read, out bytesTransferred);

    public override void WriteSerial(byte[] buffer, int offset, int count) => Uart.Write(buffer.AsSpan(offset, count));

    public override int ReadSerial(byte[] buffer, int offset, int count) => Uart.Read(buffer.AsSpan(offset, count));
}
