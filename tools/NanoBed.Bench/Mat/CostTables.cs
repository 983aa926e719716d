using System.Diagnostics;
using NanoBed.Analysis.Mat;
using NanoBed.Analysis.Posture;
using NanoBed.Checker.Counting;
using NanoBed.Protocol;

namespace NanoBed.Bench.Mat;

/// <summary>What a 32x32 frame of 300 cells costs the device, the link and the host.</summary>
internal static class CostTables
{
    private const int Side = 32;
    private const int Points = 300;
    private const int Repeats = 300;

    public static void Print(MatData data)
    {
        var clip = data.Torsos[0];
        double[][] frames = [.. data.Torsos.Take(3).SelectMany(each => each.Frames)];
        var fullBytes = DeviceCost(frames, Side * Side, (int)SamplingPattern.Random).Bytes;
        MarkdownTable.Print(
            "The writer, for each frame (the CRC apart)",
            ["Pattern", "Bytes", "Of a full frame", "IL instructions", "Dearest call", "Heap bytes"],
            new[] { SamplingPattern.Auto, SamplingPattern.Random }.Select(pattern =>
            {
                var (bytes, instructions, worst, heap) = DeviceCost(frames, Points, (int)pattern);
                return (string[])
                    [
                        $"{pattern}", $"{bytes:F0}", $"{100 * bytes / fullBytes:F1}%", $"{instructions:N0}",
                        $"{worst:N0}", $"{heap:N0}",
                    ];
            }));

        double[][] still =
            [.. Scoring.Sample(clip.Frames, clip.Shape, Points, SamplingPattern.Auto).Select(each => each.ToArray())];
        double[][] moving =
            [.. Scoring.Sample(data.Torsos.Select(each => each.Frames[^1]), clip.Shape, Points, SamplingPattern.Auto)
            .Select(each => each.ToArray())];
        var (tracker, wave, image) =
            (new MatTracker(Side, Side), new BreathingWave(Side, Side), new double[Side * Side]);
        var (classifier, alone, timeS) = (new PostureClassifier(Side, Side), new SpatialRecovery(Side, Side), 0);
        MarkdownTable.Print(
            "The host, for each frame",
            ["Step", "Median, ms"],
            [
                ["Tracking, still", MedianMs(still[clip.TenthGood..], frame => tracker.Update(frame, image))],
                ["Posture", MedianMs(still[clip.TenthGood..], frame => classifier.Classify(frame, image))],
                ["Breathing wave", MedianMs(still[clip.TenthGood..], frame => wave.Update(timeS++, frame))],
                ["Tracking, another posture in every frame", MedianMs(moving, frame => tracker.Update(frame, image))],
                ["`auto --independent`", MedianMs(moving, frame => alone.Recover(frame, image))],
            ]);
    }

    private static string MedianMs(double[][] frames, Action<double[]> step)
    {
        var timesMs = Enumerable.Range(0, 10 * Repeats).Select(i =>
        {
            var start = Stopwatch.GetTimestamp();
            step(frames[i % frames.Length]);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).TakeLast(Repeats).Order().ToArray();
        return $"{timesMs[Repeats / 2]:F3}";
    }

    private static (double Bytes, long Instructions, long Worst, long Heap) DeviceCost(
        double[][] frames, int points, int pattern) =>
        Meter.Run(meter =>
        {
            var writer = new MatFrameWriter(Side, Side, points, (SamplingPattern)pattern, seed: 1, periodUs: 1);
            var (bytes, total, worst, last) = (0.0, 0L, 0L, 0L);
            foreach (var frame in frames)
            {
                meter.Reset();
                last = 0;
                writer.Begin(0);
                EndCall();
                for (int cell; (cell = writer.NextCell()) >= 0;)
                {
                    EndCall();
                    writer.Put((int)Math.Min(frame[cell], MatLayout.MaxCount12));
                    EndCall();
                }

                total += meter.Instructions;
                bytes += writer.Packet.Finish(0);
            }

            return (bytes / frames.Length, total / frames.Length, worst, meter.HeapBytes(writer));

            void EndCall()
            {
                var now = meter.Instructions;
                (worst, last) = (Math.Max(worst, now - last), now);
            }
        });
}
