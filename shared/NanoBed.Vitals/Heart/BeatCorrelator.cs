using System;

namespace NanoBed.Vitals.Heart;

/// <summary>Scores the newest frame against the signal each lag earlier, whatever a beat's shape.</summary>
/// <remarks>
/// Four samples share a long, 16 bits each. When one factor holds them newest first and the other oldest first, the
/// top 16 bits of the product are their dot product: one interpreted multiplication does the work of four.
/// </remarks>
internal sealed class BeatCorrelator
{
    /// <summary>Lags from 0 to 1.82 s, in samples of 20 ms.</summary>
    public const int Lags = 92;

    /// <summary>About what a frame of the usual level scores against itself.</summary>
    public const int UsualEnergy = 1920;

    private const int FrameSamples = BeatFilter.FrameSamples;
    private const int Lanes = 4;
    private const int LaneBits = 16;
    private const int TopLane = (Lanes - 1) * LaneBits;

    // Four products of the largest samples fit a lane, and a quarter of twenty fit a short.
    private const int UsualMagnitude = 16;
    private const int LargestMagnitude = 80;
    private const int ScoreShift = 2;
    private const int LevelFrames = 6;

    private readonly long[] _past = new long[Lags + FrameSamples];
    private readonly long[] _frame = new long[FrameSamples / Lanes];

    /// <summary>The running level of the frames loaded, in the filter's units.</summary>
    public int Level { get; private set; }

    /// <summary>Takes a frame, scaled to the running level so that gain does not matter.</summary>
    public void Load(int[] samples, int level)
    {
        Level = Level == 0 || level > LevelFrames * Level ? level + 1 : Level + ((level - Level) / LevelFrames);
        Array.Copy(_past, FrameSamples, _past, 0, Lags);
        Array.Clear(_frame, 0, _frame.Length);
        var past = _past;
        var frame = _frame;
        var divisor = Level;
        var word = past[Lags - 1];
        for (var i = 0; i < FrameSamples; i++)
        {
            var scaled = samples[i] * UsualMagnitude / divisor;
            long sample = scaled > LargestMagnitude ? LargestMagnitude
                : scaled < -LargestMagnitude ? -LargestMagnitude : scaled;
            word = (word << LaneBits) + sample;
            past[Lags + i] = word;
            frame[i / Lanes] += sample << (i % Lanes * LaneBits);
        }
    }

    /// <summary>Breaks the signal here, so that no interval is measured across a movement or a gap.</summary>
    public void Cut() => Array.Clear(_past, 0, _past.Length);

    /// <summary>Writes the scores of some lags to a row of the table, and adds them to the totals.</summary>
    public void Correlate(int fromLag, int toLag, short[] table, int row, int[] totals)
    {
        var past = _past;
        long a = _frame[0], b = _frame[1], c = _frame[2], d = _frame[3], e = _frame[4];
        for (var lag = fromLag; lag < toLag; lag++)
        {
            var at = Lags + Lanes - 1 - lag;
            var score = (int)(((a * past[at]) >> TopLane)
                + ((b * past[at + Lanes]) >> TopLane)
                + ((c * past[at + (2 * Lanes)]) >> TopLane)
                + ((d * past[at + (3 * Lanes)]) >> TopLane)
                + ((e * past[at + (4 * Lanes)]) >> TopLane)) >> ScoreShift;
            table[row + lag] = (short)score;
            totals[lag] += score;
        }
    }
}
