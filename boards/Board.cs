using NanoBed.Firmware;
using NanoBed.Firmware.Storage;
using NanoBed.Protocol;

namespace NanoBed.Boards;

/// <summary>A board that can be bought: the pins of its buses, and the ways to wire sensors to it.</summary>
internal sealed class Board(BoardDescription[] wirings)
{
    public const int I2cBus = 1;
    public const int ProximitySensors = 16;
    public const int SmallOutboxBytes = 6 * 1024;

    /// <summary>A minute and a half at 5 kB/s: an outage, the back-off after it and the joining of a network.</summary>
    public const int LargeOutboxBytes = 512 * 1024;

    // What the rest of the firmware and the runtime's own garbage need.
    private const int ReservedBytes = 96 * 1024;

    /// <summary>Several where the pins are too few for every sensor at once. The first is the default.</summary>
    public BoardDescription[] Wirings { get; } = wirings;

    public int I2cDataPin { get; init; }

    public int I2cClockPin { get; init; }

    public int SerialTxPin { get; init; }

    public int SerialRxPin { get; init; }

    /// <summary>Half of the memory that can be spared. An ESP32 may or may not have PSRAM.</summary>
    public static int OutboxBytesFor(int freeBytes)
    {
        var bytes = (freeBytes - ReservedBytes) / 2;
        return bytes < SmallOutboxBytes ? SmallOutboxBytes : bytes > LargeOutboxBytes ? LargeOutboxBytes : bytes;
    }

    /// <summary>The first wiring that can run these settings, or null.</summary>
    public BoardDescription? WiringFor(DeviceSettings settings)
    {
        foreach (var wiring in Wirings)
        {
            var allowed = 0;
            while (allowed < SettingRules.Count && wiring.Allows(settings, (Setting)allowed))
            {
                allowed++;
            }

            if (allowed == SettingRules.Count)
            {
                return wiring;
            }
        }

        return null;
    }

    /// <summary>The wiring that the stored settings call for, so that one image serves them all.</summary>
    public BoardDescription StoredWiring(Platform platform)
    {
        // The store hides settings that its board cannot run, so it is shown a board that has everything.
        var everything = new BoardDescription
        {
            PiezoAdcChannels = new int[1],
            MatRowPins = new int[6],
            MatColPins = new int[6],
            MatAdcChannel = 0,
            MicrophoneAdcChannel = 0,
            ProximityCount = ProximitySensors,
            OutboxBytes = LargeOutboxBytes,
        };
        return WiringFor(new SettingsStore(platform, everything).Load()) ?? Wirings[0];
    }
}
