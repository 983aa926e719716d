using System.Text.Json;
using System.Text.Json.Serialization;
using NanoBed.Service.Beds;

namespace NanoBed.Service.HomeAssistant;

/// <summary>The payload by which Home Assistant learns of a bed: one device with all its entities.</summary>
internal static class Discovery
{
    // A host that hangs with its connection open leaves no will, so its states also expire.
    private const int HeartbeatsToExpire = 3;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string Payload(BedStatus bed, MqttSettings settings) => JsonSerializer.Serialize(
        new
        {
            Device = new
            {
                Identifiers = new[] { $"{settings.Node}_{bed.Id}" },
                Name = bed.IsSimulated ? $"{bed.Name} (simulated)" : bed.Name,
                Manufacturer = "NanoBed",
                Model = bed.IsSimulated ? "Simulated bed" : "Bed monitor (not a medical device)",
            },
            Origin = new { Name = "NanoBed", SwVersion = typeof(Discovery).Assembly.GetName().Version!.ToString(3) },
            Components = Entity.All.ToDictionary(entity => entity.Key, entity => Component(bed.Id, entity, settings)),
        },
        Json);

    private static object Component(string bedId, Entity entity, MqttSettings settings)
    {
        var topics = new Topics(settings);
        string[] needed = entity.OutlivesDevice ? [topics.Host] : [topics.Host, topics.Availability(bedId)];
        return new
        {
            Platform = entity.IsFlag ? "binary_sensor" : "sensor",
            UniqueId = $"{settings.Node}_{bedId}_{entity.Key}",
            entity.Name,
            StateTopic = topics.State(bedId, entity),
            Availability = needed.Select(topic => new { Topic = topic }),
            AvailabilityMode = "all",
            ExpireAfter = HeartbeatsToExpire * settings.HeartbeatS,
            entity.DeviceClass,
            UnitOfMeasurement = entity.Unit,
            StateClass = entity.Unit is null ? null : "measurement",
            entity.Icon,
            entity.Options,
            EntityCategory = entity.IsDiagnostic ? "diagnostic" : null,
        };
    }
}
