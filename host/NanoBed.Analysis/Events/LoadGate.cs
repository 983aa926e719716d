namespace NanoBed.Analysis.Events;

/// <summary>Turns a mat's static load into a verdict that does not chatter.</summary>
internal sealed class LoadGate
{
    private const double LeavingRatio = 0.6;
    private const int HoldS = 3;

    private int _contraryS;

    /// <summary>Whether the mat bears a person; null when there is no load to go by.</summary>
    public bool? Loaded { get; private set; }

    /// <summary>When the load last changed the verdict.</summary>
    public long SinceS { get; private set; }

    /// <summary>Takes one second's load, as a multiple of the least that counts as a person.</summary>
    public void Update(long nowS, double? ratio)
    {
        bool? loaded = ratio is { } known && !double.IsNaN(known) ? known >= (Loaded == true ? LeavingRatio : 1) : null;
        _contraryS = loaded == Loaded ? 0 : _contraryS + 1;
        if (_contraryS >= (Loaded is null ? 1 : HoldS))
        {
            (Loaded, SinceS, _contraryS) = (loaded, nowS - _contraryS, 0);
        }
    }
}
