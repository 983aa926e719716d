using NanoBed.Firmware;

namespace NanoBed.Boards;

/// <summary>An STM32F769I-Discovery, wired through its Arduino header. The runtime fixes the buses' pins.</summary>
internal static class Stm32F769Board
{
    // A pin's number is 16 times its port's place in the alphabet, plus its line.
    private const int PA = 0;
    private const int PB = 16;
    private const int PC = 32;
    private const int PF = 80;
    private const int PH = 112;
    private const int PJ = 144;

    public static Board Describe(int outboxBytes) => new([Wiring(outboxBytes)])
    {
        I2cDataPin = PB + 9,
        I2cClockPin = PB + 8,
        SerialTxPin = PC + 6,
        SerialRxPin = PC + 7,
    };

    private static BoardDescription Wiring(int outboxBytes) => new()
    {
        PiezoAddressPins = [PJ + 1, PF + 6, PJ + 0, PC + 8],
        PiezoAdcChannels = [0, 1],
        MatRowPins = [PF + 7, PJ + 3, PJ + 4, PH + 6, PA + 11],
        MatColPins = [PB + 15, PB + 14, PF + 10, PF + 8, PF + 9],
        MatAdcChannel = 2,
        ProximityCount = Board.ProximitySensors,
        ProximityBus = Board.I2cBus,
        ProximityPins = [PA + 12],
        DisplayBus = Board.I2cBus,
        OutboxBytes = outboxBytes,
    };
}
