using NanoBed.Formats.Devices;
using NanoBed.Protocol;
using NanoBed.Service.Beds;

namespace NanoBed.Service.Links;

/// <summary>
/// A connection over a serial port. Whatever is on the cable is admitted. The port outlives the device's restarts, so
/// those are noticed here; and a device that cannot hear the host is taken as it talks.
/// </summary>
internal sealed class WiredLink(string portName, LinkServices services) : DeviceLink(services)
{
    // A device says who it is every ten seconds; this holds its packets until then.
    private const int MaxHeld = 600;
    private const int DeafAfterChallenges = 2;

    // Time that steps back further than a frame's or a report's delay means a restart.
    private const long RestartStepUs = 15_000_000;

    private static readonly TimeSpan ChallengeEvery = TimeSpan.FromSeconds(1.5);

    private readonly Queue<Packet> _held = new();
    private (DeviceInfo Info, Packet Packet)? _announced;
    private int _unanswered;
    private long? _lastTimeUs;

    protected override async Task GreetAsync(Packet hello, HostCommands commands)
    {
        // The tag is not checked on a cable, but commands are signed for this hello all the same.
        commands.Verify(hello, new byte[DeviceIdentity.KeyBytes]);
        Forget();
        await AdmitAsync(HostCommands.DeviceIdOf(hello), HostCommands.BootIdOf(hello), hello.TimeUs, commands);
    }

    protected override async Task TakeDataAsync(Packet packet)
    {
        var info = DeviceInfo.Read(packet);
        if (packet.TimeUs < _lastTimeUs - RestartStepUs
            || (IsAdmitted && info is not null && info.BootId != Channel!.BootId))
        {
            Forget();
            await ChallengeAsync();
        }

        _lastTimeUs = packet.TimeUs;
        if (IsAdmitted)
        {
            Pass(packet);
            return;
        }

        if (info is not null && _announced is { } earlier && earlier.Info.BootId != info.BootId)
        {
            _held.Clear();
        }

        _announced = info is null ? _announced : (info, packet.Copy());
        _held.Enqueue(packet.Copy());
        if (_held.Count > MaxHeld)
        {
            _held.Dequeue();
        }
    }

    protected override async Task ReviewAsync()
    {
        if (IsAdmitted || SinceChallenge < ChallengeEvery)
        {
            return;
        }

        _unanswered += _held.Count > 0 ? 1 : 0;
        if (_unanswered < DeafAfterChallenges || _announced is not var (info, announcement))
        {
            await ChallengeAsync();
            return;
        }

        await AdmitAsync(info.DeviceId, info.BootId, _lastTimeUs!.Value, commands: null);

        // Only what leads up to the announcement, or follows it, is known to be of the same boot.
        var held = _held.ToList();
        var first = Math.Max(0, held.FindLastIndex(packet => packet.Sequence == announcement.Sequence));
        while (first > 0 && held[first - 1].Sequence < held[first].Sequence)
        {
            first--;
        }

        held[first..].ForEach(Pass);
        Forget();
    }

    protected override Task DismissedAsync() => ChallengeAsync();

    private void Forget()
    {
        _held.Clear();
        (_announced, _unanswered, _lastTimeUs) = (null, 0, null);
    }

    private async Task AdmitAsync(long deviceId, uint bootId, long timeUs, HostCommands? commands)
    {
        var port = Path.GetFileName(portName);
        var plain = string.Concat(port.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'));
        var id = deviceId != 0 ? DeviceFile.IdOf(deviceId) : $"serial-{plain}";
        await Services.Registry.AdmitAsync(id, $"Bed on {port}");
        await AdmitAsync(id, new LinkOpening(Guid.NewGuid(), LinkKind.Serial, bootId, timeUs), commands);
    }
}
