namespace NanoBed.Protocol;

/// <summary>What a device is given when it is flashed, and no host can change: its id, key and hosts.</summary>
internal sealed class DeviceIdentity(long deviceId, byte[] key, HostAddress[] hosts)
{
    public const int KeyBytes = 16;
    public const int MaxHosts = 8;
    private const int HostsAt = 8 + KeyBytes;

    public long DeviceId { get; } = deviceId;

    public byte[] Key { get; } = key;

    /// <summary>Tried in turn. With none, the device uses its serial port.</summary>
    public HostAddress[] Hosts { get; } = hosts;

    /// <summary>For a device that was given no identity. It can use only a serial link.</summary>
    public static DeviceIdentity Anonymous() => new(0, new byte[KeyBytes], new HostAddress[0]);

    /// <summary>Null if the file is damaged or of another version.</summary>
    public static DeviceIdentity? FromFile(byte[] file)
    {
        var packet = PacketReader.FromFile(file);
        if (packet is null || !packet.Holds(PacketType.Identity, HostsAt + 1))
        {
            return null;
        }

        var hosts = new HostAddress[packet.Get8(HostsAt)];
        var at = HostsAt + 1;
        for (var i = 0; i < hosts.Length; i++)
        {
            if (at + 3 > packet.PayloadLength || at + 3 + packet.Get8(at + 2) > packet.PayloadLength)
            {
                return null;
            }

            var name = new char[packet.Get8(at + 2)];
            for (var letter = 0; letter < name.Length; letter++)
            {
                name[letter] = (char)packet.Get8(at + 3 + letter);
            }

            hosts[i] = new HostAddress(new string(name), packet.Get16(at));
            at += 3 + name.Length;
        }

        return new DeviceIdentity(packet.Get64(0), packet.GetBytes(8, KeyBytes), hosts);
    }

    public byte[] ToFile()
    {
        var packet = new PacketWriter(HostsAt + 1 + (Hosts.Length * (3 + HostAddress.MaxNameLength)));
        packet.Begin(PacketType.Identity, 0);
        packet.Put64(DeviceId);
        packet.PutBytes(Key, 0, KeyBytes);
        packet.Put8(Hosts.Length);
        foreach (var host in Hosts)
        {
            packet.Put16(host.Port);
            packet.Put8(host.Name.Length);
            foreach (var letter in host.Name.ToCharArray())
            {
                packet.Put8(letter);
            }
        }

        return packet.ToArray();
    }
}
