using NanoBed.VirtualBed.Board;

namespace NanoBed.VirtualBed.I2c;

/// <summary>
/// Selzler's modified controller, which no chip has: data follows the address and the register at once, and the last
/// sensor's pulse stops the clock.
/// </summary>
internal sealed class EnableChainBus(VirtualClock clock, int callUs) : VirtualI2cBus(clock, callUs)
{
    protected override bool HasEnded(I2cChip chip) => chip is VirtualChain { HasPulsedEnd: true };

    protected override bool RepeatsAddress(I2cChip chip) => chip is not VirtualChain;
}
