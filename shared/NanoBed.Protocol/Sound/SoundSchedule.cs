namespace NanoBed.Protocol;

/// <summary>
/// Chooses which of a block's 256 instants are read. Both ends run it, so the instants need not travel. The block is
/// cut into as many equal groups as there are points, and one instant is drawn from each: every draw costs the same,
/// and any stretch of sound gets its share of the points.
/// </summary>
internal sealed class SoundSchedule
{
    public const int RateHz = 2048;
    public const int BlockInstants = 256;
    public const int BlockUs = 125_000;
    public const int DefaultSeed = 1;

    private uint _state;
    private int _groupSize;
    private int _groupStart;

    public static bool Allows(int points) => points is 32 or 64 or 128 or 256;

    /// <param name="blockUs">The block's start, a multiple of <see cref="BlockUs"/> on the device's clock.</param>
    public void Begin(int points, int seed, long blockUs)
    {
        _state = Seeds.Mix((uint)seed, (int)(blockUs / BlockUs));
        _groupSize = BlockInstants / points;
        _groupStart = 0;
    }

    /// <summary>The next instant, from 0 to 255. A block has one for each point.</summary>
    public int Next()
    {
        // A linear congruential generator, of which only the top bits are used.
        _state = (_state * 1_664_525) + 1_013_904_223;
        var instant = _groupStart + ((_groupSize * (int)(_state >> 24)) >> 8);
        _groupStart += _groupSize;
        return instant;
    }
}
