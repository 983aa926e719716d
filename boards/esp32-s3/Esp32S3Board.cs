using NanoBed.Firmware;

namespace NanoBed.Boards;

/// <summary>An ESP32-S3-DevKitC-1, with pins for every bed sensor at once, or else a microphone.</summary>
internal static class Esp32S3Board
{
    public static Board Describe(int outboxBytes) => new([Wiring(outboxBytes), WithMicrophone(outboxBytes)])
    {
        I2cDataPin = 41,
        I2cClockPin = 42,
        SerialTxPin = 17,
        SerialRxPin = 18,
    };

    private static BoardDescription WithMicrophone(int outboxBytes) =>
        new() { MicrophoneAdcChannel = 3, OutboxBytes = outboxBytes };

    private static BoardDescription Wiring(int outboxBytes) => new()
    {
        PiezoAddressPins = [5, 6, 7, 15],
        PiezoAdcChannels = [0, 1],
        MatRowPins = [8, 9, 10, 11, 12],
        MatColPins = [13, 14, 16, 21, 40],
        MatAdcChannel = 3,
        ProximityCount = Board.ProximitySensors,
        ProximityBus = Board.I2cBus,
        ProximityPins = [39],
        DisplayBus = Board.I2cBus,
        OutboxBytes = outboxBytes,
    };
}
