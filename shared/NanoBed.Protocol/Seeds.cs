namespace NanoBed.Protocol;

/// <summary>Starts the generators that both ends run.</summary>
internal static class Seeds
{
    /// <summary>Murmur3's finaliser: neighbouring seeds and indices give unrelated states. Never 0.</summary>
    public static uint Mix(uint seed, int index)
    {
        var state = seed + ((uint)index * 0x9E3779B9);
        state = (state ^ (state >> 16)) * 0x85EBCA6B;
        state = (state ^ (state >> 13)) * 0xC2B2AE35;
        return (state ^ (state >> 16)) | 1;
    }
}
