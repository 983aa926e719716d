using NanoBed.Analysis.FewSensors;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Beds;

/// <summary>
/// A session's copy of its bed's model. It loads in the background, so a slow store holds up no packet.
/// </summary>
internal sealed class BedModel(ModelTable models, string bedId)
{
    private string? _hash;
    private Task<SensorModel?>? _loading;

    /// <summary>Null while there is none, or it has not arrived.</summary>
    public SensorModel? Current => _loading is { IsCompletedSuccessfully: true } ? _loading.Result : null;

    /// <summary>
    /// Loads the model anew if the bed's preferences name another, or the store failed the last time.
    /// </summary>
    public void Follow(string? hash)
    {
        if (hash != _hash || _loading?.Exception?.InnerException is StoreException)
        {
            (_hash, _loading) = (hash, hash is null ? null : Task.Run(() => models.ReadAsync(bedId)));
        }
    }
}
