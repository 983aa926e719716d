using System.Device.Gpio;

namespace NanoBed.Firmware.Multiplexers;

/// <summary>A multiplexer's address pins. They move by toggles, which cost a twentieth of a write.</summary>
internal sealed class AddressLines
{
    private int _address;

    public AddressLines(GpioController gpio, int[] pinNumbers)
    {
        Pins = new GpioPin[pinNumbers.Length];
        for (var bit = 0; bit < Pins.Length; bit++)
        {
            // An ESP32 toggles a remembered state, so the pin has to be written once.
            Pins[bit] = gpio.OpenPin(pinNumbers[bit], PinMode.Output);
            Pins[bit].Write(PinValue.Low);
        }
    }

    public GpioPin[] Pins { get; }

    public void Select(int address)
    {
        var changed = address ^ _address;
        _address = address;
        var pins = Pins;
        for (var bit = 0; changed != 0; bit++, changed >>= 1)
        {
            if ((changed & 1) != 0)
            {
                pins[bit].Toggle();
            }
        }
    }
}
