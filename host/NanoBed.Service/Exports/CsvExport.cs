using System.Text;
using NanoBed.Analysis.Events;
using NanoBed.Analysis.Posture;
using NanoBed.Formats.Output;
using NanoBed.Service.Live;

namespace NanoBed.Service.Exports;

/// <summary>A row for each half minute. One with no data keeps its row, so that a chart shows the hole.</summary>
internal static class CsvExport
{
    private const string Header =
        "time,start_s,presence,hr_bpm,rr_bpm,rmssd_ms,posture,movement_s,turns,pauses,longest_pause_s,bed,simulated";

    public static async Task WriteAsync(NightSource source, Stream output, CancellationToken stop)
    {
        var (night, (first, end)) = (source.Night, source.Analysed());
        var origin = source.HasClock ? first : night.Span.Start;
        var epochs = night.Epochs.ToDictionary(epoch => epoch.Start);
        var events = night.Events.ToLookup(item => item.Kind);
        var text = new StringBuilder(Header).Append('\n');
        for (var start = first; start < end; start = start.AddSeconds(Epoch.LengthS))
        {
            var epoch = epochs.GetValueOrDefault(start);
            var isKnown = epoch is { Presence: not Presence.Unknown };
            object?[] cells =
            [
                source.HasClock ? source.Stamp(start) : null,
                (start - origin).TotalSeconds,
                isKnown ? epoch!.Presence : null,
                epoch?.HeartBpm,
                epoch?.BreathingBpm,
                epoch?.RmssdMs,
                epoch is { Posture: not BodyPosture.Unknown } ? epoch.Posture : null,
                .. EventCells(events, start).Select(cell => isKnown ? cell : null),
                night.BedName,
                night.IsSimulated,
            ];
            text.AppendJoin(',', cells.Select(CsvCell.Escaped)).Append('\n');
        }

        await output.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()), stop);
    }

    /// <summary>Movement is shared among the rows that it spans. A turn or a pause counts where it begins.</summary>
    private static object?[] EventCells(ILookup<TimelineEventKind, TimelineEvent> events, DateTimeOffset start)
    {
        var pausesS = events[TimelineEventKind.Pause].Where(Begins).Select(item => (item.End - item.Start).TotalSeconds)
            .ToList();
        return
        [
            Math.Round(events[TimelineEventKind.Movement].Sum(item => Into(item.End) - Into(item.Start)), 1),
            events[TimelineEventKind.Turn].Count(Begins),
            pausesS.Count,
            pausesS.Count > 0 ? Math.Round(pausesS.Max(), 1) : null,
        ];

        bool Begins(TimelineEvent item) => (item.Start - start).TotalSeconds is >= 0 and < Epoch.LengthS;

        double Into(DateTimeOffset time) => Math.Clamp((time - start).TotalSeconds, 0, Epoch.LengthS);
    }
}
