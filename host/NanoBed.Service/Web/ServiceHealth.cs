using NanoBed.Service.HomeAssistant;
using NanoBed.Service.Links;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Web;

/// <summary>Everything that is wrong with the service itself, in words for the page.</summary>
internal sealed class ServiceHealth(
    Store store, Housekeeper housekeeper, DeviceListener devices, SerialListener serial, HomeAssistantPublisher mqtt)
{
    public IReadOnlyList<string> Problems() =>
    [
        .. new[]
        {
            store.Database.Problem is { } problem ? $"{problem} Beds stay live, but nothing is being stored." : null,
            store.Database.Problem is null && housekeeper.PruningProblem is { } cause ? $"Old data is not being deleted. {cause}" : null,
            devices.Problem,
            mqtt.Problem,
        }.OfType<string>(),
        .. serial.Problems,
    ];
}
