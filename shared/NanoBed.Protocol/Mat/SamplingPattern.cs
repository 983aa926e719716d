namespace NanoBed.Protocol;

/// <summary>How the cells of a frame are chosen.</summary>
internal enum SamplingPattern
{
    /// <summary>Fresh pseudo-random cells in every frame.</summary>
    Random = 1,

    /// <summary>The same pseudo-random cells in every frame.</summary>
    Fixed = 2,

    /// <summary>Pairs of cells, chosen by what the device last read there and named in the packet.</summary>
    Auto = 3,

    /// <summary>The sites of a learned model, which the settings list and the packet names.</summary>
    Listed = 4,
}
