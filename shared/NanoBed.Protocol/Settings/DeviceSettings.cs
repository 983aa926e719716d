namespace NanoBed.Protocol;

/// <summary>A device's settings, and their form in Settings and Configure packets.</summary>
internal sealed class DeviceSettings
{
    public const int MaxNameBytes = 48;

    /// <summary>
    /// Room for the name, the sites and more settings than there are, so that a newer host is understood.
    /// </summary>
    public const int MaxBytes = 3 + MaxNameBytes + SiteList.MaxBytes + (2 * 48);

    private readonly int[] _values = new int[SettingRules.Count];

    public DeviceSettings()
    {
        for (var i = 0; i < _values.Length; i++)
        {
            _values[i] = SettingRules.Default((Setting)i);
        }
    }

    /// <summary>In UTF-8. The device only keeps it.</summary>
    public byte[] Name { get; set; } = new byte[0];

    /// <summary>
    /// A <see cref="SiteList"/>. Unless it is empty, a mat that is on reads these cells and no others.
    /// </summary>
    public byte[] MatSites { get; set; } = new byte[0];

    public int this[Setting setting]
    {
        get => _values[(int)setting];
        set => _values[(int)setting] = value;
    }

    /// <summary>Null if they are malformed. Settings that the packet lacks keep their defaults.</summary>
    public static DeviceSettings? Read(Packet packet, int at)
    {
        var count = at < packet.PayloadLength ? packet.Get8(at) : 0;
        var nameAt = at + 1 + (2 * count) + 1;
        var nameBytes = nameAt <= packet.PayloadLength ? packet.Get8(nameAt - 1) : 0;
        var sitesAt = nameAt + nameBytes + 1;
        var siteBytes = sitesAt <= packet.PayloadLength ? SiteList.BytesPerSite * packet.Get8(sitesAt - 1) : 0;
        var end = siteBytes > 0 ? sitesAt + siteBytes : nameAt + nameBytes;
        if (nameBytes > MaxNameBytes || siteBytes > SiteList.MaxBytes || end > packet.PayloadLength)
        {
            return null;
        }

        var settings = new DeviceSettings
        {
            Name = packet.GetBytes(nameAt, nameBytes),
            MatSites = packet.GetBytes(sitesAt, siteBytes),
        };
        for (var i = 0; i < count && i < settings._values.Length; i++)
        {
            settings._values[i] = packet.Get16(at + 1 + (2 * i));
        }

        return settings;
    }

    public void Write(PacketWriter packet)
    {
        packet.Put8(_values.Length);
        foreach (var value in _values)
        {
            packet.Put16(value);
        }

        packet.Put8(Name.Length);
        packet.PutBytes(Name, 0, Name.Length);
        packet.Put8(MatSites.Length / SiteList.BytesPerSite);
        packet.PutBytes(MatSites, 0, MatSites.Length);
    }
}
