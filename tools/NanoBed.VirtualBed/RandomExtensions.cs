namespace NanoBed.VirtualBed;

/// <summary>The distributions that the models draw from.</summary>
internal static class RandomExtensions
{
    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    public static double LogBetween(this Random random, double low, double high) =>
        Math.Exp(random.Between(Math.Log(low), Math.Log(high)));

    public static double Sign(this Random random) => random.Next(2) == 0 ? -1 : 1;

    /// <summary>
    /// Close to a standard normal: four uniform bytes summed, which is cheap enough for every sample.
    /// </summary>
    public static double Gaussian(this Random random)
    {
        var bits = random.Next();
        var sum = (bits & 0xFF) + ((bits >> 8) & 0xFF) + ((bits >> 16) & 0xFF) + ((bits >> 23) & 0xFF);
        return (sum - 510) / 147.8;
    }

    /// <summary>A generator for one purpose. The runtime's own gives related streams for neighbouring seeds.</summary>
    public static Random Seeded(int seed, int purpose)
    {
        var state = ((ulong)(uint)seed << 32) | (uint)purpose;
        state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
        return new Random((int)((state ^ (state >> 31)) & int.MaxValue));
    }
}
