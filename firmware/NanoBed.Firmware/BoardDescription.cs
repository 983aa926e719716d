using NanoBed.Firmware.Proximity;
using NanoBed.Protocol;

namespace NanoBed.Firmware;

/// <summary>How the sensors are wired to a board. Address pins are listed from the lowest bit.</summary>
internal sealed class BoardDescription
{
    public const int DefaultSoundPoints = 64;

    /// <summary>Shared by the piezo multiplexers.</summary>
    public int[] PiezoAddressPins { get; init; } = new int[0];

    /// <summary>One for each piezo multiplexer, which serves one row of sensors.</summary>
    public int[] PiezoAdcChannels { get; init; } = new int[0];

    public int PiezosPerRow { get; init; } = 9;

    public int[] MatRowPins { get; init; } = new int[0];

    public int[] MatColPins { get; init; } = new int[0];

    /// <summary>-1 on a board with no resistive mat.</summary>
    public int MatAdcChannel { get; init; } = -1;

    /// <summary>The gain between the mat's divider and the ADC.</summary>
    public int MatGain { get; init; } = 32;

    /// <summary>How many proximity sensors are wired; 0 on a board with no proximity mat.</summary>
    public int ProximityCount { get; init; }

    public ProximityWiring ProximityWiring { get; init; }

    /// <summary>I2C buses count from 1. An ESP32 must give a bus its pins before the firmware starts.</summary>
    public int ProximityBus { get; init; } = 1;

    /// <summary>
    /// For multiplexers, their shared reset if it is wired; for a shift register, data and clock; for an enable chain,
    /// the first sensor's enable-in.
    /// </summary>
    public int[] ProximityPins { get; init; } = new int[0];

    /// <summary>0 on a board with no display. It may be the proximity mat's bus.</summary>
    public int DisplayBus { get; init; }

    public int DisplayAddress { get; init; } = 0x3C;

    /// <summary>-1 on a board with no microphone. One leaves no time for another sensor or a display.</summary>
    public int MicrophoneAdcChannel { get; init; } = -1;

    /// <summary>Room for packets that wait for the host's acknowledgement.</summary>
    public int OutboxBytes { get; init; } = 6 * 1024;

    public int PiezoCount => PiezoAdcChannels.Length * PiezosPerRow;

    /// <summary>Whether the wiring and the memory can do what a setting asks.</summary>
    public bool Allows(DeviceSettings settings, Setting setting)
    {
        var value = settings[setting];
        var usesMat = settings[Setting.MatPoints] > 0;
        return setting switch
        {
            Setting.Piezos => value == 0 || PiezoCount > 0,
            Setting.MatRows => !usesMat || value <= 1 << MatRowPins.Length,
            Setting.MatCols => !usesMat || value <= 1 << MatColPins.Length,

            // Two frames must fit, or each would push out the last before it had been sent.
            Setting.MatPoints => !usesMat || (MatAdcChannel >= 0 && 4 * value <= OutboxBytes),
            Setting.ProximitySensors => value <= ProximityCount,
            Setting.SoundPoints => value == 0 || MicrophoneAdcChannel >= 0,
            Setting.Microphone => value == 0 || settings[Setting.SoundPoints] > 0,
            _ => true,
        };
    }

    /// <summary>The defaults, less the sensors that this board lacks.</summary>
    public DeviceSettings DefaultSettings()
    {
        var settings = new DeviceSettings();
        settings[Setting.Piezos] = PiezoCount > 0 ? 1 : 0;
        settings[Setting.MatPoints] = MatAdcChannel >= 0 ? settings[Setting.MatPoints] : 0;
        settings[Setting.ProximitySensors] = ProximityCount;
        settings[Setting.SoundPoints] = MicrophoneAdcChannel >= 0 && PiezoCount == 0 ? DefaultSoundPoints : 0;
        return settings;
    }
}
