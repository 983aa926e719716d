using NanoBed.Service.Beds;

namespace NanoBed.Service.Links;

/// <summary>What every link shares.</summary>
/// <param name="Zone">Devices are told its time of day, by which their displays dim.</param>
internal sealed record LinkServices(
    IBeds Beds,
    BedRegistry Registry,
    TimeProvider Time,
    TimeZoneInfo Zone,
    ServiceMetrics Metrics,
    ILogger<DeviceLink> Logger);

/// <summary>The host ends a connection. The message says why, for the log.</summary>
internal sealed class LinkRefusedException(string cause) : IOException(cause);
