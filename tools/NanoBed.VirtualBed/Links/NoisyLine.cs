namespace NanoBed.VirtualBed.Links;

/// <summary>
/// A line that, by seeded chance, loses, corrupts, repeats or delays each write that passes through it.
/// </summary>
internal sealed class NoisyLine(ByteSink far, double faultChance, int seed)
{
    private readonly Random _random = RandomExtensions.Seeded(seed, purpose: 9);
    private byte[] _late = [];

    public int Faults { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty || _random.NextDouble() >= faultChance)
        {
            far(bytes);
            far(_late);
            _late = [];
            return;
        }

        Faults++;
        var copy = bytes.ToArray();
        switch (_random.Next(4))
        {
            case 0:
                far(bytes[.._random.Next(bytes.Length)]);
                break;
            case 1:
                copy[_random.Next(copy.Length)] ^= (byte)(1 << _random.Next(8));
                far(copy);
                break;
            case 2:
                far([.. copy, .. copy]);
                break;
            default:
                _late = [.. _late, .. copy];
                break;
        }
    }
}
