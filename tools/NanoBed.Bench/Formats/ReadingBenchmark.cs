using System.CommandLine;
using System.Text;
using System.Text.Unicode;
using NanoBed.Formats;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;

namespace NanoBed.Bench.Formats;

/// <summary>Shows that reading takes linear time and flat memory, on generated files of 8 and 80 hours.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    private const int RateHz = 100;
    private const int PiezoChannels = 4;
    private const int PacketSamples = 10;
    private const int MatSide = 32;
    private const int HourS = 3600;

    private static readonly (string Name, Func<int, IEnumerable<ReadOnlyMemory<byte>>> Make, FrameShape? Shape)[] All =
    [
        ("CSV, time and 1 channel, 100 Hz", SignalTable, null),
        ("CSV, 32x32 frames, 1 Hz", FrameTable, new FrameShape(MatSide, MatSide)),
        ("Recording, 4 channels, 100 Hz", Recording, null),
    ];

    public Command Build()
    {
        var command = new Command("reading", "Time and memory of reading 8 and 80 hours.");
        command.SetAction(_ => MarkdownTable.Print(
            "Reading",
            ["File", "Hours", "MB", "CPU s", "Times real time", "Live heap at the end, MB"],
            [.. All.SelectMany(kind => ((int[])[1, 8, 80])
                .Select(hours => (string[])[kind.Name, .. Measure(kind.Make, kind.Shape, hours)])
                .ToArray()[1..])])); // The first hour only warms up the compiler.
        return command;
    }

    // The time of making the file is measured alone, and taken off.
    private static string[] Measure(Func<int, IEnumerable<ReadOnlyMemory<byte>>> make, FrameShape? shape, int hours)
    {
        var start = Environment.CpuUsage.TotalTime;
        var bytes = make(hours * HourS).Sum(piece => (long)piece.Length);
        var made = Environment.CpuUsage.TotalTime;
        var stream = new GeneratedStream(make(hours * HourS).GetEnumerator());
        using var input = Inputs.Open(stream, null, new InputContext("generated", new InputOptions { Shape = shape }));
        var readS = InputSummary.Of(input).DurationS;
        var cpuS = (Environment.CpuUsage.TotalTime - made - (made - start)).TotalSeconds;
        var heapBytes = GC.GetTotalMemory(forceFullCollection: true);
        return readS == hours * HourS
            ? [$"{hours}", $"{bytes / 1e6:N0}", $"{cpuS:F2}", $"{readS / cpuS:N0}", $"{heapBytes / 1e6:F1}"]
            : throw new InvalidOperationException($"{readS} s were read of {hours} hours.");
    }

    private static int Count(long sample) => 1500 + (int)(sample * sample % 1009);

    private static IEnumerable<ReadOnlyMemory<byte>> SignalTable(int seconds)
    {
        yield return "time_s,ch0\n"u8.ToArray();
        var buffer = new byte[32 * RateHz];
        for (var second = 0; second < seconds; second++)
        {
            var length = 0;
            for (var i = 0; i < RateHz; i++)
            {
                Utf8.TryWrite(buffer.AsSpan(length), null, $"{second}.{i:D2},{Count(second + i)}\n", out var written);
                length += written;
            }

            yield return buffer.AsMemory(0, length);
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> FrameTable(int seconds)
    {
        var lines = Enumerable.Range(0, 60).Select(frame => Encoding.ASCII.GetBytes(
            string.Join(',', Enumerable.Range(frame, MatSide * MatSide).Select(i => Count(i) % 300)) + "\n")).ToArray();
        return Enumerable.Range(0, seconds).Select(second => (ReadOnlyMemory<byte>)lines[second % lines.Length]);
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Recording(int seconds)
    {
        using var header = new MemoryStream();
        _ = new RecordingWriter(header);
        yield return header.ToArray();
        var writer = new PiezoBlockWriter(PiezoChannels, RateHz, PacketSamples);
        var counts = new int[PiezoChannels];
        for (var packet = 0u; packet < seconds * RateHz / PacketSamples; packet++)
        {
            writer.Begin(packet * PacketSamples * 1_000_000L / RateHz);
            for (var i = 0; i < PacketSamples; i++)
            {
                Array.Fill(counts, Count(packet + i));
                writer.Put(counts);
            }

            yield return writer.Packet.Buffer.AsMemory(0, writer.Packet.Finish(packet));
        }
    }
}
