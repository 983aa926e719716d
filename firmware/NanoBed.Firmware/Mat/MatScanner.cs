using System.Device.Adc;
using System.Device.Gpio;
using NanoBed.Firmware.Multiplexers;

namespace NanoBed.Firmware.Mat;

/// <summary>Reads any cell of the resistive mat: one multiplexer drives its row, the other reads its column.</summary>
internal sealed class MatScanner(BoardDescription board, GpioController gpio, AdcController adc)
{
    private readonly AddressLines _rows = new(gpio, board.MatRowPins);
    private readonly AddressLines _cols = new(gpio, board.MatColPins);
    private readonly AdcChannel _divider = adc.OpenChannel(board.MatAdcChannel);
    private int _row;

    public int Read(int row, int col)
    {
        if (row != _row)
        {
            _rows.Select(_row = row);
        }

        _cols.Select(col);
        return _divider.ReadValue();
    }
}
