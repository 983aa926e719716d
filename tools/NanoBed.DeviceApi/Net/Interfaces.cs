// Signatures only: a board's start-up code is compiled against these, and never runs on a desk.
#if NANOFRAMEWORK_1_0
namespace System.Net.NetworkInformation;

public class NetworkInterface
{
    public string IPv4Address => throw new NotSupportedException();

    public static bool GetIsNetworkAvailable() => throw new NotSupportedException();

    public static NetworkInterface[] GetAllNetworkInterfaces() => throw new NotSupportedException();
}

public class Wireless80211Configuration
{
    public string Ssid => throw new NotSupportedException();

    public static Wireless80211Configuration[] GetAllWireless80211Configurations() => throw new NotSupportedException();
}
#endif
