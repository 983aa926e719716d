using System;
using NanoBed.Protocol;

namespace NanoBed.Checker.Tests.Acquisition;

/// <summary>The far end of the link: it keeps all that it hears, and sends commands. It runs on nanoCLR too.</summary>
internal sealed class ScriptedHost(byte[] key)
{
    private readonly byte[] _heard = new byte[750_000];
    private readonly byte[] _toSay = new byte[10_000];
    private readonly PacketReader _reader = new();
    private readonly HostCommands _commands = new([0xF1, 2, 0xF3, 4, 0xF5, 6, 0xF7, 8]);
    private int _heardBytes;
    private int _queuedBytes;
    private int _saidBytes;
    private uint _bootId;
    private uint _wanted;

    public int Waiting => _queuedBytes - _saidBytes;

    public string HeardAsBase64() => Convert.ToBase64String(_heard, 0, _heardBytes);

    public void Challenge() => Queue(_commands.Challenge());

    public void Acknowledge() => Queue(_commands.Acknowledge(_bootId, _wanted));

    public void Configure(int request, DeviceSettings settings) => Queue(_commands.Configure(request, settings));

    public int Say(byte[] buffer, int offset, int count)
    {
        var said = count < Waiting ? count : Waiting;
        Array.Copy(_toSay, _saidBytes, buffer, offset, said);
        _saidBytes += said;
        return said;
    }

    public void Hear(byte[] data, int offset, int count)
    {
        Array.Copy(data, offset, _heard, _heardBytes, count);
        _heardBytes += count;
        _reader.Feed(data, offset, count);
        while (_reader.Next() is { } packet)
        {
            if (!HostCommands.IsHello(packet))
            {
                _wanted += packet.Sequence == _wanted ? 1u : 0;
            }
            else
            {
                _bootId = _commands.Verify(packet, key)
                    ? HostCommands.BootIdOf(packet)
                    : throw new InvalidOperationException("The hello does not prove the key.");
            }
        }
    }

    private void Queue(byte[] packet)
    {
        Array.Copy(packet, 0, _toSay, _queuedBytes, packet.Length);
        _queuedBytes += packet.Length;
    }
}
