using System.Collections;
using System.Device.Adc;
using System.Device.Gpio;
using NanoBed.Firmware.Display;
using NanoBed.Firmware.Links;
using NanoBed.Firmware.Mat;
using NanoBed.Firmware.Piezo;
using NanoBed.Firmware.Proximity;
using NanoBed.Firmware.Sound;
using NanoBed.Firmware.Ssd1306;

namespace NanoBed.Firmware;

/// <summary>
/// Opens what a board has, as stages in the order of a tick: piezos first, the work that can wait last.
/// </summary>
internal static class SensorStages
{
    public static ArrayList Open(BoardDescription board, Platform platform, Outbox outbox, Readout readout, Stage link)
    {
        var gpio = new GpioController();
        var adc = new AdcController();
        var stages = new ArrayList();
        if (board.PiezoCount > 0)
        {
            var scanner = new PiezoScanner(board, gpio, adc);
            stages.Add(new PiezoStage(scanner, outbox));
            stages.Add(new VitalsStage(scanner.Counts, readout));
        }

        stages.Add(link);
        if (board.DisplayBus > 0)
        {
            stages.Add(new DisplayStage(new Ssd1306Driver(board.DisplayBus, board.DisplayAddress), readout));
        }

        if (board.ProximityCount > 0)
        {
            stages.Add(new ProximityStage(ProximityReader.Open(board, gpio), platform, outbox, readout));
        }

        if (board.MatAdcChannel >= 0)
        {
            stages.Add(new MatStage(new MatScanner(board, gpio, adc), platform, outbox, readout));
        }

        if (board.MicrophoneAdcChannel >= 0)
        {
            stages.Add(new SoundStage(adc.OpenChannel(board.MicrophoneAdcChannel), platform, outbox));
        }

        return stages;
    }
}
