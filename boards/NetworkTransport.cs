using System.Net.NetworkInformation;
using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Boards;

/// <summary>The link over a network that the runtime joins, and joins again, by itself.</summary>
internal class NetworkTransport(HostAddress[] hosts) : SocketTransport(hosts)
{
    protected override bool HasNetwork()
    {
        // The first is the Ethernet port or the Wi-Fi station. A link that is down may still show its last address.
        return NetworkInterface.GetIsNetworkAvailable()
            && NetworkInterface.GetAllNetworkInterfaces()[0].IPv4Address != "0.0.0.0";
    }
}
