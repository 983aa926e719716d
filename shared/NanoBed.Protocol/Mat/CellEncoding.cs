namespace NanoBed.Protocol;

/// <summary>How a mat packet holds its values.</summary>
internal enum CellEncoding
{
    /// <summary>0 to 4095, two values in three bytes.</summary>
    Counts12 = 0,

    /// <summary>The bits of an IEEE 754 single, for frames from files in other units. NaN was not sampled.</summary>
    Single = 1,
}
