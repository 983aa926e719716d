using NanoBed.Protocol;

namespace NanoBed.Firmware.Storage;

/// <summary>
/// Keeps the settings in two files that are written in turn, each a packet with a CRC and a generation. A power cut
/// during a write spoils one, and the other still holds the settings from before.
/// </summary>
internal sealed class SettingsStore(Platform platform, BoardDescription board)
{
    private uint _generation;

    /// <summary>The newest whole settings that this board can run, or else its defaults.</summary>
    public DeviceSettings Load()
    {
        DeviceSettings? newest = null;
        for (uint slot = 0; slot < 2; slot++)
        {
            var file = platform.ReadFile(DeviceFiles.Settings(slot));
            var packet = file is null ? null : PacketReader.FromFile(file);
            var settings = packet is null ? null : SettingsReport.Read(packet)?.Settings;
            if (settings is not null
                && Judge(settings) == SettingsReport.Accepted
                && (newest is null || packet!.Sequence > _generation))
            {
                newest = settings;
                _generation = packet!.Sequence;
            }
        }

        return newest ?? board.DefaultSettings();
    }

    /// <summary>Checks and stores new settings. Returns a <see cref="SettingsReport.Outcome"/>.</summary>
    public int Save(DeviceSettings settings)
    {
        var outcome = Judge(settings);
        if (outcome != SettingsReport.Accepted)
        {
            return outcome;
        }

        var generation = _generation + 1;
        if (!platform.WriteFile(DeviceFiles.Settings(generation), DeviceFiles.SettingsContent(settings, generation)))
        {
            return SettingsReport.NotSaved;
        }

        _generation = generation;
        return SettingsReport.Accepted;
    }

    private int Judge(DeviceSettings settings)
    {
        for (var i = 0; i < SettingRules.Count; i++)
        {
            if (!SettingRules.Allows(settings, (Setting)i) || !board.Allows(settings, (Setting)i))
            {
                return i;
            }
        }

        return SiteList.IsValid(settings) ? SettingsReport.Accepted : SettingsReport.BadSites;
    }
}
