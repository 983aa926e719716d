namespace NanoBed.Protocol;

/// <summary>Where a host listens for devices: an IPv4 address or a DNS name, in ASCII, and a TCP port.</summary>
internal sealed class HostAddress(string name, int port)
{
    public const int MaxNameLength = 253;

    public string Name { get; } = name;

    public int Port { get; } = port;
}
