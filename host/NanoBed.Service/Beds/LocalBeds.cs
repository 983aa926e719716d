using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;

namespace NanoBed.Service.Beds;

/// <summary>
/// Every bed's session in this one process. A bed is watched whether or not its device has connected.
/// </summary>
internal sealed class LocalBeds(BedServices services) : BackgroundService, IBeds
{
    private readonly ConcurrentDictionary<string, LocalBed> _beds = new();

    public IBed Of(string bedId) => Session(bedId);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.WhenAll(_beds.Values.Select(bed => bed.StopAsync()));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), services.Time);
        do
        {
            foreach (var deleted in _beds.Keys.Where(id => services.Registry.Find(id) is null))
            {
                _beds.TryRemove(deleted, out _);
            }

            await Task.WhenAll(services.Registry.All.Select(bed => TickAsync(bed.Id)));
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private LocalBed Session(string bedId) => _beds.GetOrAdd(bedId, id => new LocalBed(new BedSession(id, services)));

    private async Task TickAsync(string bedId)
    {
        try
        {
            await Session(bedId).TickAsync();
        }
        catch (Exception error)
        {
            // One bed's fault must not end the watch over the others.
            Log.BedFailed(services.Logger, bedId, error);
        }
    }
}
