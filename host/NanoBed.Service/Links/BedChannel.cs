using NanoBed.Formats.Devices;
using NanoBed.Protocol;
using NanoBed.Service.Beds;

namespace NanoBed.Service.Links;

/// <summary>An admitted device's way to its bed's session, and the session's answers as signed commands.</summary>
/// <param name="commands">Null for a device that only talks: one whose receiving wire is not connected.</param>
internal sealed class BedChannel(string bedId, LinkOpening opening, HostCommands? commands, LinkServices services)
{
    private static readonly TimeSpan AcknowledgeEvery = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ConfigureEvery = TimeSpan.FromSeconds(4);

    private readonly IBed _bed = services.Beds.Of(bedId);
    private (long Wanted, long Stamp)? _acknowledged;
    private (int Request, long Stamp) _configured;
    private bool _isOpen;

    public uint BootId => opening.BootId;

    /// <returns>What to send to the device.</returns>
    public async Task<byte[]> OpenAsync()
    {
        var receipt = await _bed.OpenAsync(opening);
        _isOpen = true;
        services.Metrics.Links.Inc();
        Log.Connected(services.Logger, bedId, opening.Kind, opening.BootId);
        return Answer(receipt);
    }

    /// <returns>What to send to the device; null if the session wants the link to start again.</returns>
    public async Task<byte[]?> IngestAsync(byte[] packets) =>
        await _bed.IngestAsync(opening.LinkId, packets) is { } receipt ? Answer(receipt) : null;

    public async Task CloseAsync()
    {
        if (_isOpen)
        {
            _isOpen = false;
            services.Metrics.Links.Dec();
            Log.Disconnected(services.Logger, bedId);
            await _bed.CloseAsync(opening.LinkId);
        }
    }

    private byte[] Answer(Receipt receipt) =>
        commands is null ? [] : [.. Acknowledgement(receipt), .. Request(receipt)];

    // It is repeated even with nothing new, because it is also how the device knows that the host lives.
    private byte[] Acknowledgement(Receipt receipt)
    {
        if (_acknowledged is var (wanted, stamp)
            && wanted == receipt.Wanted && services.Time.GetElapsedTime(stamp) < AcknowledgeEvery)
        {
            return [];
        }

        _acknowledged = (receipt.Wanted, services.Time.GetTimestamp());
        var minuteOfDay =
            (int)TimeZoneInfo.ConvertTime(services.Time.GetUtcNow(), services.Zone).TimeOfDay.TotalMinutes;
        return commands!.Acknowledge(opening.BootId, (uint)receipt.Wanted, minuteOfDay);
    }

    private byte[] Request(Receipt receipt)
    {
        if (receipt.Settings is null
            || (receipt.Request == _configured.Request
                && services.Time.GetElapsedTime(_configured.Stamp) < ConfigureEvery))
        {
            return [];
        }

        _configured = (receipt.Request, services.Time.GetTimestamp());
        return commands!.Configure(receipt.Request, SettingsText.Apply(new DeviceSettings(), receipt.Settings));
    }
}
