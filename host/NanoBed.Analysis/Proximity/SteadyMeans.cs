using MathNet.Numerics.Statistics;

namespace NanoBed.Analysis.Proximity;

/// <summary>Each sensor's mean and spread between two times, counted from the first scan that it is given.</summary>
internal sealed class SteadyMeans(int sensorCount, double fromS, double toS)
{
    private const double LeastShareOfScans = 0.5;

    private readonly RunningStatistics[] _sensors =
        [.. Enumerable.Range(0, sensorCount).Select(_ => new RunningStatistics())];
    private double? _startS;
    private double _elapsedS;
    private int _scans;

    public double Progress => Math.Min(1, _elapsedS / toS);

    /// <summary>The mean over the sensors of their standard deviations.</summary>
    public double SpreadCounts =>
        _sensors.Where(IsKnown).Select(sensor => sensor.StandardDeviation).DefaultIfEmpty().Average();

    /// <summary>Null for a sensor that missed most scans.</summary>
    public double?[] Means => [.. _sensors.Select(sensor => IsKnown(sensor) ? sensor.Mean : (double?)null)];

    public void Add(double timeS, ReadOnlySpan<double> counts)
    {
        _elapsedS = timeS - (_startS ??= timeS);
        if (_elapsedS < fromS || _elapsedS > toS)
        {
            return;
        }

        _scans++;
        for (var i = 0; i < counts.Length; i++)
        {
            if (double.IsFinite(counts[i]))
            {
                _sensors[i].Push(counts[i]);
            }
        }
    }

    private bool IsKnown(RunningStatistics sensor) => sensor.Count > Math.Max(1, LeastShareOfScans * _scans);
}
