using System;
using System.Device.Adc;
using System.Device.Gpio;
using NanoBed.Firmware.Multiplexers;

namespace NanoBed.Firmware.Piezo;

/// <summary>
/// Reads one or two rows of piezos, each behind a CD74HC4067, on shared address lines. Inputs are visited in Gray-code
/// order, so that a step is one toggle wherever the count of inputs allows.
/// </summary>
internal sealed class PiezoScanner
{
    private readonly AdcChannel _firstRow;
    private readonly AdcChannel? _secondRow;
    private readonly int[] _inputs;

    // The scan as a flat program: a toggle at every step, and a read wherever the step ends on an input (not -1).
    // It is stored backwards, because counting down takes fewer instructions.
    private readonly GpioPin[] _toggles;

    public PiezoScanner(BoardDescription board, GpioController gpio, AdcController adc)
    {
        if (board.PiezoAdcChannels.Length > 2 || board.PiezosPerRow < 2)
        {
            throw new ArgumentException("Piezos come in one or two rows of at least two.");
        }

        _firstRow = adc.OpenChannel(board.PiezoAdcChannels[0]);
        _secondRow = board.PiezoAdcChannels.Length > 1 ? adc.OpenChannel(board.PiezoAdcChannels[1]) : null;
        Counts = new int[board.PiezoCount];

        var pins = new AddressLines(gpio, board.PiezoAddressPins).Pins;
        var addressCount = 1 << pins.Length;
        var toggles = new GpioPin[addressCount * pins.Length];
        var inputs = new int[toggles.Length];
        var steps = 0;
        for (int rank = 1, address = 0; rank <= addressCount; rank++)
        {
            // The last rank wraps to address 0, where the next scan starts from.
            var next = (rank % addressCount) ^ ((rank % addressCount) >> 1);
            for (var bit = 0; next < board.PiezosPerRow && address != next; bit++)
            {
                if (((address ^ next) & (1 << bit)) != 0)
                {
                    address ^= 1 << bit;
                    toggles[steps] = pins[bit];
                    inputs[steps++] = address == next ? next : -1;
                }
            }
        }

        _toggles = new GpioPin[steps];
        _inputs = new int[steps];
        for (var step = 0; step < steps; step++)
        {
            _toggles[step] = toggles[steps - 1 - step];
            _inputs[step] = inputs[steps - 1 - step];
        }
    }

    /// <summary>The last scan: the first row's inputs, then the second's.</summary>
    public readonly int[] Counts;

    public void Scan()
    {
        var secondRow = _secondRow;
        if (secondRow is null)
        {
            ScanOneRow();
            return;
        }

        // Locals, and no test for the second row inside: this loop runs a thousand times a second.
        var counts = Counts;
        var toggles = _toggles;
        var inputs = _inputs;
        var firstRow = _firstRow;
        var perRow = counts.Length >> 1;
        for (var step = inputs.Length; --step >= 0;)
        {
            toggles[step].Toggle();
            var input = inputs[step];
            if (input >= 0)
            {
                counts[input] = firstRow.ReadValue();
                counts[input + perRow] = secondRow.ReadValue();
            }
        }
    }

    private void ScanOneRow()
    {
        for (var step = _inputs.Length; --step >= 0;)
        {
            _toggles[step].Toggle();
            if (_inputs[step] >= 0)
            {
                Counts[_inputs[step]] = _firstRow.ReadValue();
            }
        }
    }
}
