namespace NanoBed.Firmware.Mat;

/// <summary>
/// Tells a person's weight from the share of the mat that is loaded. It remembers each cell, because a pattern that
/// prefers loaded cells would make a cat fill a frame.
/// </summary>
internal sealed class LoadedArea(int cellCount, int loadedCounts)
{
    // A body covers a quarter of a mat or more, and a cat about a twentieth. The gap stops chatter.
    private const int OccupiedPercent = 12;
    private const int VacatedPercent = 8;

    // Even an unloaded cell conducts a little. A frame with nothing above this comes from no mat.
    private const int ConnectedCounts = 8;

    private const byte Unloaded = 1;
    private const byte Loaded = 2;

    private readonly byte[] _cells = new byte[cellCount];
    private int _seen;
    private int _loaded;
    private bool _isConnected;
    private bool _isOccupied;

    public void Observe(int cell, int counts)
    {
        var before = _cells[cell];
        var now = counts > loadedCounts ? Loaded : Unloaded;
        _isConnected |= counts > ConnectedCounts;
        if (now != before)
        {
            _cells[cell] = now;
            _seen += before == 0 ? 1 : 0;
            _loaded += (now >> 1) - (before >> 1);
        }
    }

    /// <summary>Ends a frame, and gives the value for <see cref="Readout.StaticLoad"/>.</summary>
    public int EndFrame()
    {
        _isOccupied = 100 * _loaded >= _seen * (_isOccupied ? VacatedPercent : OccupiedPercent);
        var state = !_isConnected ? Readout.NoMat : _isOccupied ? 1 : 0;
        _isConnected = false;
        return state;
    }
}
