using System.Security.Cryptography;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Links;

namespace NanoBed.Firmware.Tests;

/// <summary>The least host that a device can talk to, in virtual time.</summary>
internal sealed class ScriptedHost
{
    public static readonly byte[] DeviceKey = [.. Enumerable.Range(100, 16).Select(value => (byte)value)];

    private HostCommands _commands;
    private uint _bootId;

    public ScriptedHost() => Network = new VirtualNetwork(Accept);

    public VirtualNetwork Network { get; }

    public byte[] Key { get; init; } = DeviceKey;

    public ByteSink Answer { get; private set; }

    public bool? WasProved { get; private set; }

    public List<byte> Wire { get; } = [];

    public List<Packet> Received { get; } = [];

    public byte[] LastCommand { get; private set; }

    public RigOptions Attach(RigOptions options) => options with
    {
        Identity = new DeviceIdentity(42, DeviceKey, [new HostAddress("unused", 1)]),
        Transport = () => Network,
    };

    public void Configure(int request, DeviceSettings settings) => Send(_commands.Configure(request, settings));

    public ByteSink Accept(ByteSink answer)
    {
        var reader = new PacketReader();
        Answer = answer;
        _commands = new HostCommands(RandomNumberGenerator.GetBytes(8));
        answer(_commands.Challenge());
        return bytes =>
        {
            Wire.AddRange(bytes);
            reader.Feed(bytes.ToArray(), 0, bytes.Length);
            while (reader.Next() is { } packet)
            {
                Take(packet);
            }
        };
    }

    private void Take(Packet packet)
    {
        if (HostCommands.IsHello(packet))
        {
            WasProved = _commands.Verify(packet, Key);
            var isSameBoot = _bootId == HostCommands.BootIdOf(packet) && Received.Count > 0;
            _bootId = HostCommands.BootIdOf(packet);
            Send(_commands.Acknowledge(_bootId, isSameBoot ? Received[^1].Sequence + 1 : 0));
            return;
        }

        Received.Add(packet.Copy());
        if (WasProved is not null && packet.Sequence % 12 == 0)
        {
            Send(_commands.Acknowledge(_bootId, packet.Sequence + 1, minuteOfDay: 600));
        }
    }

    private void Send(byte[] command) => Answer(LastCommand = command);
}
