using NanoBed.Firmware;

namespace NanoBed.Boards;

/// <summary>An ESP32-DevKitC. It has 13 safe outputs, too few for the piezos and the resistive mat together.</summary>
internal static class Esp32Board
{
    public static Board Describe(int outboxBytes) => new([WithPiezos(outboxBytes), WithMat(outboxBytes)])
    {
        I2cDataPin = 21,
        I2cClockPin = 22,
        SerialTxPin = 4,
        SerialRxPin = 35,
    };

    private static BoardDescription WithPiezos(int outboxBytes) => new()
    {
        PiezoAddressPins = [25, 26, 27, 13],
        PiezoAdcChannels = [4, 5],
        ProximityCount = Board.ProximitySensors,
        ProximityBus = Board.I2cBus,
        ProximityPins = [23],
        DisplayBus = Board.I2cBus,
        OutboxBytes = outboxBytes,
    };

    private static BoardDescription WithMat(int outboxBytes) => new()
    {
        MatRowPins = [32, 33, 25, 26, 27],
        MatColPins = [14, 13, 18, 19, 23],
        MatAdcChannel = 6,
        ProximityCount = Board.ProximitySensors,
        ProximityBus = Board.I2cBus,
        DisplayBus = Board.I2cBus,
        OutboxBytes = outboxBytes,
    };
}
