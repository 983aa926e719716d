// Signatures only: a board's start-up code is compiled against these, and never runs on a desk.
#if NANOFRAMEWORK_1_0
namespace System.Device.Wifi;

public delegate void AvailableNetworksChangedEventHandler(WifiAdapter sender, object e);

public sealed class WifiAdapter
{
    public event AvailableNetworksChangedEventHandler AvailableNetworksChanged
    {
        add => throw new NotSupportedException();
        remove => throw new NotSupportedException();
    }

    public WifiNetworkReport NetworkReport => throw new NotSupportedException();

    public static WifiAdapter[] FindAllAdapters() => throw new NotSupportedException();

    public void ScanAsync() => throw new NotSupportedException();
}

public class WifiNetworkReport
{
    public WifiAvailableNetwork[] AvailableNetworks => throw new NotSupportedException();
}

public class WifiAvailableNetwork
{
    public string Ssid => throw new NotSupportedException();

    public byte SignalBars => throw new NotSupportedException();
}
#endif
