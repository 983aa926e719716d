using NanoBed.Firmware.Links;
using NanoBed.Protocol;
using nanoFramework.Hardware.Esp32;

namespace NanoBed.Boards;

/// <summary>The ESP32 and the ESP32-S3.</summary>
internal sealed class Esp32Platform() : ChipPlatform("I:\\")
{
    // COM1 belongs to the runtime's debugger.
    private const string SerialPortName = "COM2";

    private WifiTransport? _wifi;
    private long _nowUs;

    /// <summary>These chips route a bus to any pins, which they must be told before it is opened.</summary>
    public static void RoutePins(Board board)
    {
        Configuration.SetPinFunction(board.I2cDataPin, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(board.I2cClockPin, DeviceFunction.I2C1_CLOCK);
        Configuration.SetPinFunction(board.SerialTxPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(board.SerialRxPin, DeviceFunction.COM2_RX);
    }

    public override long NowUs()
    {
        // Passing through a signed field clears nanoCLR's unsigned tag, which would spoil negative differences.
        _nowUs = (long)HighResTimer.GetCurrent();
        return _nowUs;
    }

    public override int SignalDbm() => _wifi is null ? 0 : _wifi.SignalDbm;

    public override Transport OpenTransport(DeviceIdentity identity) => identity.Hosts.Length > 0
        ? _wifi = new WifiTransport(identity.Hosts)
        : new SerialTransport(SerialPortName, this);
}
