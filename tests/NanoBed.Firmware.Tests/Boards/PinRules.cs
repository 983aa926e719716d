using NanoBed.Boards;

namespace NanoBed.Firmware.Tests.Boards;

internal sealed record PinUse(string Signal, int Pin, bool IsOutput, int AdcChannel = -1);

/// <summary>Finds what a wiring asks of a chip that the chip cannot give.</summary>
internal static class PinRules
{
    public static List<PinUse> Uses(Chip chip, Board board, BoardDescription wiring) =>
    [
        .. Outputs("piezo S", wiring.PiezoAddressPins),
        .. wiring.PiezoAdcChannels.Select((channel, row) => Analog(chip, $"piezo row {row + 1}", channel)),
        .. Outputs("mat row A", wiring.MatRowPins),
        .. Outputs("mat column A", wiring.MatColPins),
        .. wiring.MatAdcChannel < 0 ? [] : new[] { Analog(chip, "mat signal", wiring.MatAdcChannel) },
        .. wiring.MicrophoneAdcChannel < 0 ? [] : new[] { Analog(chip, "microphone", wiring.MicrophoneAdcChannel) },
        .. wiring.ProximityPins.Select(pin => new PinUse("TCA RESET", pin, true)),
        new("SDA", board.I2cDataPin, true),
        new("SCL", board.I2cClockPin, true),
        new("adapter RX", board.SerialTxPin, true),
        new("adapter TX", board.SerialRxPin, false),
    ];

    public static IEnumerable<string> Problems(Chip chip, Board board, BoardDescription wiring)
    {
        var uses = Uses(chip, board, wiring);
        return uses
            .Select(use => (use, Problem: Problem(chip, use, uses.First(other => other.Pin == use.Pin))))
            .Where(found => found.Problem is not null)
            .Select(found => $"{found.use.Signal}: {found.Problem}");
    }

    private static string? Problem(Chip chip, PinUse use, PinUse firstOnPin) => use switch
    {
        _ when !chip.Pins.Contains(use.Pin) => "no such pin",
        _ when use != firstOnPin => $"clashes with {firstOnPin.Signal}",
        _ when use.IsOutput && chip.InputOnly.Contains(use.Pin) => "input only",
        _ when chip.Flash.Contains(use.Pin) => "wired to the flash or PSRAM",
        _ when chip.Strapping.Contains(use.Pin) => "a strapping pin",
        _ when chip.Debugger.Contains(use.Pin) => "used for flashing",
        _ when use.AdcChannel >= chip.FirstAdc2Channel => "ADC2 fails while Wi-Fi is on",
        _ => null,
    };

    private static IEnumerable<PinUse> Outputs(string prefix, int[] pins) =>
        pins.Select((pin, bit) => new PinUse(prefix + bit, pin, true));

    private static PinUse Analog(Chip chip, string signal, int channel) =>
        new(signal, channel < chip.PinByAdcChannel.Length ? chip.PinByAdcChannel[channel] : -1, false, channel);
}
