using NanoBed.Vitals;

namespace NanoBed.Analysis.DeviceMethod;

/// <summary>Feeds one device its channels, with a count for every tick so that its results keep their times.</summary>
internal sealed class DeviceFeeder(int firstChannel, int channels, int periodS)
{
    // Holding a value this long does not change a beat's shape or time.
    private const int LongestHeldTicks = 5;
    private const int MidScale = 2048;
    private const int FullScale = 4095;

    private readonly int[] _counts = [.. Enumerable.Repeat(MidScale, channels)];
    private readonly long[] _missingTicks = new long[channels];

    public DeviceVitals Device { get; } = new(channels, periodS);

    /// <summary>Takes the counts of all the signal's channels; NaN is a gap. True when a result is ready.</summary>
    public bool Push(ReadOnlySpan<double> counts)
    {
        var wasInGap = _missingTicks[Device.ListeningChannel] > LongestHeldTicks;
        for (var channel = 0; channel < channels; channel++)
        {
            var count = counts[firstChannel + channel];
            var known = double.IsFinite(count);
            _counts[channel] = known ? (int)Math.Clamp(count, 0, FullScale) : _counts[channel];
            _missingTicks[channel] = known ? 0 : _missingTicks[channel] + 1;
        }

        if (wasInGap)
        {
            Device.Break();
        }

        return Device.Push(_counts);
    }
}
