using NanoBed.DeviceApi;

namespace System.Device.Gpio;

public sealed class GpioPin : IDisposable
{
    private readonly VirtualHardware _hardware;

    // As on an ESP32, a toggle flips this remembered state and not the pin's own level.
    private bool _isHigh;

    internal GpioPin(VirtualHardware hardware, int pinNumber)
    {
        _hardware = hardware;
        PinNumber = pinNumber;
    }

    public int PinNumber { get; }

    public void Write(PinValue value) => _hardware.SetPin(PinNumber, _isHigh = (bool)value, byToggle: false);

    public void Toggle() => _hardware.SetPin(PinNumber, _isHigh = !_isHigh, byToggle: true);

    public PinValue Read() => _hardware.ReadPin(PinNumber);

    public void Dispose() => _hardware.ClosePin(PinNumber);
}
