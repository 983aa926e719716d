using NanoBed.Analysis.Events;
using NanoBed.Analysis.Posture;
using NanoBed.Service.Live;

namespace NanoBed.Service.Storage;

/// <summary>What the analysis found: half-minute epochs and events.</summary>
internal sealed class TimelineTable(Database database)
{
    public static Task AddAsync(Sql sql, string bed, Epoch epoch) => sql.ExecuteAsync(
        $"""
        INSERT INTO epochs VALUES ({bed}, {epoch.Start}, {epoch.Presence}, {epoch.HeartBpm}, {epoch.BreathingBpm},
            {epoch.RmssdMs}, {epoch.Posture}, {epoch.Regions.Cols}, {epoch.Regions.Loaded})
        ON CONFLICT DO NOTHING
        """);

    public static Task AddAsync(Sql sql, string bed, TimelineEvent item) => sql.ExecuteAsync(
        $"INSERT INTO events VALUES ({bed}, {item.Start}, {item.Kind}, {item.End}) ON CONFLICT DO NOTHING");

    public Task<List<Epoch>> EpochsAsync(string bed, DateTimeOffset from, DateTimeOffset to) =>
        database.ReadAsync(sql => sql.QueryAsync(
            $"""
            SELECT start_ms, presence, heart_bpm, breathing_bpm, rmssd_ms, posture, region_cols, loaded_regions
            FROM epochs WHERE bed = {bed} AND start_ms >= {from} AND start_ms < {to} ORDER BY start_ms
            """,
            row => new Epoch(
                row.Time(0), row.Name<Presence>(1), row.DoubleOrNull(2), row.DoubleOrNull(3), row.DoubleOrNull(4),
                row.Name<BodyPosture>(5), new LoadedRegions((int)row.GetInt64(6), row.GetString(7)))));

    public Task<List<TimelineEvent>> EventsAsync(string bed, DateTimeOffset from, DateTimeOffset to) =>
        database.ReadAsync(sql => sql.QueryAsync(
            $"""
            SELECT kind, start_ms, end_ms FROM events
            WHERE bed = {bed} AND start_ms >= {from} AND start_ms < {to} ORDER BY start_ms
            """,
            row => new TimelineEvent(row.Name<TimelineEventKind>(0), row.Time(1), row.Time(2))));

    /// <summary>The start of the last epoch before a time; null if there is none.</summary>
    public async Task<DateTimeOffset?> LastEpochBeforeAsync(string bed, DateTimeOffset time) =>
        (await database.ReadAsync(sql => sql.QueryAsync(
            $"SELECT MAX(start_ms) FROM epochs WHERE bed = {bed} AND start_ms < {time}",
            row => row.TimeOrNull(0)))).Single();
}
