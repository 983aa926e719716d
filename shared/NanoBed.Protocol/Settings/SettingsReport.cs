namespace NanoBed.Protocol;

/// <summary>
/// The settings in force, and what became of the last request to change them. Also their stored form.
/// </summary>
internal sealed class SettingsReport(DeviceSettings settings)
{
    public const int Accepted = 0xFF;
    public const int Malformed = 0xFE;
    public const int NotSaved = 0xFD;
    public const int BadSites = 0xFC;
    public const int MaxPayloadBytes = 3 + DeviceSettings.MaxBytes;

    public DeviceSettings Settings { get; set; } = settings;

    /// <summary>The number that the host gave its last request; 0 before any.</summary>
    public int Request { get; set; }

    /// <summary>One of the constants here, or the <see cref="Setting"/> that was refused.</summary>
    public int Outcome { get; set; } = Accepted;

    public static SettingsReport? Read(Packet packet) =>
        packet.Holds(PacketType.Settings, 3) && DeviceSettings.Read(packet, 3) is { } settings
            ? new SettingsReport(settings) { Request = packet.Get16(0), Outcome = packet.Get8(2) }
            : null;

    public void Write(PacketWriter packet, long timeUs)
    {
        packet.Begin(PacketType.Settings, timeUs);
        packet.Put16(Request);
        packet.Put8(Outcome);
        Settings.Write(packet);
    }
}
