using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Links;

/// <summary>
/// The link over TCP. Connecting blocks, so a short-lived thread does it, which takes nothing from the acquisition
/// loop while it waits. Looking a name up is worse: it stops every thread of nanoCLR, so it is done seldom.
/// </summary>
internal class SocketTransport(HostAddress[] hosts) : Transport(isWired: false)
{
    // Send waits until all is taken. lwIP calls a socket writable only with room for this much, one segment.
    private const int MaxWriteBytes = 1436;

    // A host that keeps refusing may have moved. With the longest back-off, this many rounds take minutes.
    private const int FailuresPerLookUp = 64;

    private readonly IPAddress?[] _addresses = new IPAddress?[hosts.Length];
    private readonly int[] _failures = new int[hosts.Length];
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

    /// <summary>Whether a connection is worth trying. It runs on the connecting thread, and may block.</summary>
    protected virtual bool HasNetwork() => true;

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
        try
        {
            if (HasNetwork())
            {
                ConnectToNextHost();
                State = TransportState.Up;
                return;
            }
        }
        catch (Exception)
        {
            // The redialler tries again later.
        }

        Disconnect();
    }

    private void ConnectToNextHost()
    {
        var index = _nextHost;
        _nextHost = (index + 1) % hosts.Length;

        // The attempt counts as failed until it has succeeded.
        _failures[index] = (_failures[index] + 1) % FailuresPerLookUp;
        if (_addresses[index] is null || _failures[index] == 0)
        {
            _addresses[index] = Resolve(hosts[index].Name);
        }

        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        _socket.Connect(new IPEndPoint(_addresses[index]!, hosts[index].Port));
        _failures[index] = 0;
    }
}
