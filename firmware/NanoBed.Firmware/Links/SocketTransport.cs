using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Links;

/// <summary>
/// The link over TCP. Joining the network and connecting block, so a short-lived thread does them; it waits in native
/// code and takes nothing from the acquisition loop.
/// </summary>
internal class SocketTransport(HostAddress[] hosts) : Transport(isWired: false)
{
    // One segment. lwIP calls a socket writable only with at least this much room.
    private const int MaxWriteBytes = 1436;

    private Socket? _socket;
    private int _nextHost;

    public override void Connect()
    {
        State = TransportState.Connecting;
        new Thread(Dial).Start();
    }

    public override void Disconnect()
    {
        try
        {
            _socket?.Close();
        }
        catch (Exception)
        {
            // It is being given up anyway.
        }

        _socket = null;
        State = TransportState.Down;
    }

    public override int Write(byte[] data, int offset, int count)
    {
        try
        {
            return _socket is not null && _socket.Poll(0, SelectMode.SelectWrite)
                ? _socket.Send(data, offset, count < MaxWriteBytes ? count : MaxWriteBytes, SocketFlags.None)
                : 0;
        }
        catch (Exception)
        {
            Disconnect();
            return 0;
        }
    }

    public override int Read(byte[] buffer)
    {
        try
        {
            if (_socket is null || !_socket.Poll(0, SelectMode.SelectRead))
            {
                return 0;
            }

            var count = _socket.Receive(buffer, 0, buffer.Length, SocketFlags.None);
            if (count > 0)
            {
                return count;
            }
        }
        catch (Exception)
        {
            // A reset ends the connection as a clean close does.
        }

        Disconnect();
        return 0;
    }

    /// <summary>Brings the network up if it is down. It may block, and throws if it fails.</summary>
    protected virtual void JoinNetwork()
    {
    }

    private static IPAddress Resolve(string name)
    {
        if (name[name.Length - 1] is >= '0' and <= '9' && name.Split('.').Length == 4)
        {
            return IPAddress.Parse(name);
        }

        foreach (var address in Dns.GetHostEntry(name).AddressList)
        {
            if (address.AddressFamily == AddressFamily.InterNetwork)
            {
                return address;
            }
        }

        throw new InvalidOperationException("The host has no IPv4 address.");
    }

    private void Dial()
    {
        var host = hosts[_nextHost];
        _nextHost = (_nextHost + 1) % hosts.Length;
        try
        {
            JoinNetwork();
            _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            _socket.Connect(new IPEndPoint(Resolve(host.Name), host.Port));
            State = TransportState.Up;
        }
        catch (Exception)
        {
            Disconnect();
        }
    }
}
