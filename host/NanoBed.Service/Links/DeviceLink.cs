using System.Buffers;
using System.Security.Cryptography;
using NanoBed.Protocol;
using NanoBed.Service.Beds;

namespace NanoBed.Service.Links;

/// <summary>
/// The host's side of one connection, with no I/O of its own: bytes in, bytes to send out. A subclass decides who is
/// admitted.
/// </summary>
internal abstract class DeviceLink(LinkServices services)
{
    private readonly PacketReader _reader = new(LinkLimits.PayloadBytes);
    private readonly ArrayBufferWriter<byte> _batch = new();
    private readonly ArrayBufferWriter<byte> _answer = new();
    private HostCommands? _commands;
    private long _challengedStamp;

    /// <summary>The work that the device has caused, in bytes, by which its rate is limited.</summary>
    public long CostBytes { get; private set; }

    public bool IsAdmitted => Channel is not null;

    protected LinkServices Services => services;

    protected BedChannel? Channel { get; private set; }

    protected TimeSpan SinceChallenge => services.Time.GetElapsedTime(_challengedStamp);

    /// <summary>Bytes since the last whole packet.</summary>
    protected long GarbageBytes { get; private set; }

    /// <summary>Takes what has arrived. Call it first, and a few times a second in silence, with no bytes.</summary>
    /// <returns>What to send, valid until the next call.</returns>
    /// <exception cref="LinkRefusedException">The connection is to be closed.</exception>
    public async Task<ReadOnlyMemory<byte>> ReceiveAsync(byte[] data, int count)
    {
        _answer.ResetWrittenCount();
        if (_commands is null)
        {
            await ChallengeAsync();
        }

        var skippedBefore = _reader.SkippedBytes;
        var at = 0;
        CostBytes += count;
        GarbageBytes += count;
        do
        {
            at += _reader.Feed(data, at, count - at);

            // A device falls silent after its hello, which may lie behind the stump of a packet that a restart cut.
            while (_reader.Next(ended: count == 0 && !IsAdmitted) is { } packet)
            {
                CostBytes += Math.Max(0, LinkLimits.LeastPacketCostBytes - packet.Length);
                GarbageBytes = 0;
                await TakeAsync(packet);
            }
        }
        while (at < count);

        services.Metrics.SkippedBytes.Inc(_reader.SkippedBytes - skippedBefore);
        await ForwardAsync();
        await ReviewAsync();
        return _answer.WrittenMemory;
    }

    public async Task CloseAsync()
    {
        var channel = Channel;
        Channel = null;
        await (channel?.CloseAsync() ?? Task.CompletedTask);
    }

    /// <summary>Judges a hello, and admits the device or throws.</summary>
    protected abstract Task GreetAsync(Packet hello, HostCommands commands);

    /// <summary>Takes a packet of the device's stream. <see cref="Pass"/> hands it to the bed.</summary>
    protected abstract Task TakeDataAsync(Packet packet);

    /// <summary>Looks at limits and time-outs, after each call.</summary>
    protected abstract Task ReviewAsync();

    /// <summary>The session has another link, or has lost track of this one.</summary>
    protected abstract Task DismissedAsync();

    protected void Pass(Packet packet) => _batch.Write(packet.Buffer.AsSpan(packet.Offset, packet.Length));

    /// <summary>Starts over: whoever was admitted is no longer.</summary>
    protected async Task ChallengeAsync()
    {
        await ForwardAsync();
        await CloseAsync();
        _commands = new HostCommands(RandomNumberGenerator.GetBytes(LinkLayout.ChallengeBytes));
        _challengedStamp = services.Time.GetTimestamp();
        _answer.Write(_commands.Challenge());
    }

    protected async Task AdmitAsync(string bedId, LinkOpening opening, HostCommands? commands)
    {
        await ForwardAsync();
        await CloseAsync();
        Channel = new BedChannel(bedId, opening, commands, services);
        _answer.Write(await Channel.OpenAsync());
    }

    private Task TakeAsync(Packet packet) =>
        packet.Version != PacketLayout.Version
            ? throw new LinkRefusedException($"it sends packets of version {packet.Version}; update NanoBed")
        : HostCommands.IsHello(packet) ? GreetAsync(packet, _commands!)
        : packet.Type < PacketType.Challenge ? TakeDataAsync(packet)
        : Task.CompletedTask;

    private async Task ForwardAsync()
    {
        var packets = _batch.WrittenSpan.ToArray();
        _batch.ResetWrittenCount();
        if (Channel is null)
        {
            return;
        }

        if (await Channel.IngestAsync(packets) is { } answer)
        {
            _answer.Write(answer);
        }
        else
        {
            await CloseAsync();
            await DismissedAsync();
        }
    }
}
