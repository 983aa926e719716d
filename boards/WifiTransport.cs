using System;
using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using NanoBed.Protocol;

namespace NanoBed.Boards;

/// <summary>
/// The link over the Wi-Fi network that was stored when the board was flashed. It never makes the connect call, which
/// has thrown when used a second time: the runtime retries by itself.
/// </summary>
internal sealed class WifiTransport(HostAddress[] hosts) : NetworkTransport(hosts)
{
    // The runtime listens for half a second on each of up to 14 channels.
    private const int ScanLimitMs = 9_000;

    // The middle of the band that each number of bars stands for. The finer figure is a double.
    private readonly int[] _dbmByBars = [-100, -90, -80, -65, -50];
    private readonly AutoResetEvent _scanned = new(false);
    private WifiAdapter? _adapter;
    private bool _wasJoined;

    /// <summary>As it was when the network was last joined, or 0.</summary>
    public int SignalDbm { get; private set; }

    protected override bool HasNetwork()
    {
        var isJoined = base.HasNetwork();
        if (isJoined != _wasJoined)
        {
            // Only a scan tells the level, and a scan holds up traffic, so it is made before any flows.
            SignalDbm = isJoined ? MeasureSignalDbm() : 0;
            _wasJoined = isJoined;
        }

        return isJoined;
    }

    private int MeasureSignalDbm()
    {
        try
        {
            if (_adapter is null)
            {
                _adapter = WifiAdapter.FindAllAdapters()[0];
                _adapter.AvailableNetworksChanged += (_, _) => _scanned.Set();
            }

            _scanned.Reset();
            _adapter.ScanAsync();
            return _scanned.WaitOne(ScanLimitMs, false) ? StrongestDbm(_adapter.NetworkReport) : 0;
        }
        catch (Exception)
        {
            // The link matters more than its level.
            return 0;
        }
    }

    private int StrongestDbm(WifiNetworkReport report)
    {
        var ssid = Wireless80211Configuration.GetAllWireless80211Configurations()[0].Ssid;
        var bars = -1;
        foreach (var network in report.AvailableNetworks)
        {
            if (network.Ssid == ssid && network.SignalBars > bars)
            {
                bars = network.SignalBars;
            }
        }

        return bars < 0 ? 0 : _dbmByBars[bars];
    }
}
