using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using NanoBed.Service.Beds;
using NanoBed.Service.Nights;
using NanoBed.Service.Storage;
using NanoBed.Service.Web;

namespace NanoBed.Service.Exports;

internal static class ExportRoutes
{
    public static void MapExports(this IEndpointRouteBuilder api) => api
        .MapGet("/beds/{id}/nights/{date}/export", ExportAsync)
        .RequireRateLimiting(WebLimits.Exports)
        .WithSummary($"One night as a file. The format is one of {ExportFormat.Names}.");

    private static async Task<IResult> ExportAsync(
        string id,
        string date,
        string? format,
        string? zone,
        BedRegistry registry,
        Store store,
        ServiceSettings settings,
        CancellationToken stop)
    {
        var chosen = ExportFormat.Named(format);
        var span = NightSpan.Parse(date, settings.ZoneOf(zone));
        var source = await NightSource.FromStoreAsync(store, registry.Require(id), span);
        return source.Night.Epochs.Count > 0 || await source.Packets(stop).AnyAsync(stop)
            ? Results.Stream(body => chosen.WriteAsync(source, body, stop), chosen.MediaType, chosen.FileName(source))
            : throw new NotFoundException($"Nothing is stored of this bed for the night of {date}.");
    }
}
