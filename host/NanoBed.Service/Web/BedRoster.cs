using NanoBed.Service.Beds;

namespace NanoBed.Service.Web;

/// <summary>The sessions of the known beds.</summary>
internal sealed class BedRoster(BedRegistry registry, IBeds beds)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    public IBed Require(string id) => beds.Of(registry.Require(id).Id);

    /// <summary>In order of name. A bed that does not answer in time is shown as stale, and holds up no other.</summary>
    public Task<BedStatus[]> StatusesAsync() => Task.WhenAll(registry.All
        .OrderBy(bed => bed.Name, StringComparer.OrdinalIgnoreCase)
        .ThenBy(bed => bed.Id, StringComparer.Ordinal)
        .Select(StatusAsync));

    private async Task<BedStatus> StatusAsync(BedRecord bed)
    {
        var status = beds.Of(bed.Id).StatusAsync().WaitAsync(Patience);
        await ((Task)status).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return status.IsCompletedSuccessfully ? status.Result : BedViews.Unreachable(bed);
    }
}
