namespace NanoBed.Analysis.FewSensors;

/// <summary>
/// The present readings, and fading means of the earlier ones. The same readings mean another image early in a step
/// than late in it, and the past tells which.
/// </summary>
internal sealed class ReadingHistory(int sensorCount)
{
    public const int FeaturesPerSensor = 3;

    // What each of the two means keeps of itself from one frame to the next.
    private const double QuickDecay = 0.5;
    private const double SlowDecay = 0.85;
    private const double PastWeight = 0.6;

    // A step may end on cells where no sensor lies, so the first frames without a reading may still hold load.
    private const int LingerFrames = 3;

    private readonly double[] _quick = new double[sensorCount], _slow = new double[sensorCount];
    private int _silentFrames;

    public bool HasPast { get; private set; }

    /// <summary>No sensor bears load, or has just done so: the image is empty.</summary>
    public bool IsIdle => _silentFrames > LingerFrames;

    public void Reset() => HasPast = false;

    public void Push(ReadOnlySpan<double> readings, Span<double> features)
    {
        if (!HasPast)
        {
            readings.CopyTo(_quick);
            readings.CopyTo(_slow);
            (HasPast, _silentFrames) = (true, LingerFrames);
        }

        var isSilent = true;
        for (var i = 0; i < sensorCount; i++)
        {
            features[i] = readings[i];
            features[sensorCount + i] = PastWeight * _quick[i];
            features[(2 * sensorCount) + i] = PastWeight * _slow[i];
            _quick[i] = double.Lerp(readings[i], _quick[i], QuickDecay);
            _slow[i] = double.Lerp(readings[i], _slow[i], SlowDecay);
            isSilent &= readings[i] <= 0;
        }

        _silentFrames = isSilent ? Math.Min(_silentFrames, LingerFrames) + 1 : 0;
    }
}
