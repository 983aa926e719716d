using System.Runtime.CompilerServices;

namespace NanoBed.Service.Storage;

/// <summary>How much is kept.</summary>
/// <param name="PacketDays">Raw packets, which replay and signal exports need.</param>
/// <param name="PacketGigabytes">The oldest raw packets of all beds go first once they take more than this.</param>
/// <param name="TimelineDays">Rates, events and alerts, which take about a thousandth of the room.</param>
internal sealed record RetentionSettings(double PacketDays = 30, double PacketGigabytes = 10, double TimelineDays = 730);

/// <summary>Deletes what is too old, and then the oldest packets until the rest fit.</summary>
internal sealed class Retention(Database database, RetentionSettings settings)
{
    // Short transactions, so that beds' writes are not kept waiting.
    private const int ChunksPerDelete = 500;

    private static readonly (string Table, string Column)[] TimelineTables =
        [("epochs", "start_ms"), ("events", "end_ms"), ("gaps", "end_ms"), ("alerts", "cleared_ms")];

    public async Task PruneAsync(DateTimeOffset now)
    {
        var oldestPacket = now.AddDays(-settings.PacketDays);
        var oldestRow = now.AddDays(-settings.TimelineDays);
        foreach (var bed in await database.ReadAsync(sql => sql.QueryAsync($"SELECT id FROM beds", row => row.GetString(0))))
        {
            while (await DeleteAsync(
                $"DELETE FROM chunks WHERE id IN (SELECT id FROM chunks WHERE bed = {bed} AND end_ms < {oldestPacket} LIMIT {ChunksPerDelete})") > 0)
            {
            }

            foreach (var (table, column) in TimelineTables)
            {
                await DeleteAsync(FormattableStringFactory.Create(
                    $"DELETE FROM {table} WHERE bed = {{0}} AND {column} < {{1}}", bed, oldestRow));
            }
        }

        await PruneToSizeAsync();
        await database.ReclaimAsync();
    }

    private async Task PruneToSizeAsync()
    {
        var totalBytes = await database.ReadAsync(sql => sql.NumberAsync($"SELECT CAST(SUM(size_bytes) AS BIGINT) FROM chunks"));
        var excessBytes = (totalBytes ?? 0) - (settings.PacketGigabytes * 1e9);
        while (excessBytes > 0)
        {
            var oldest = await database.ReadAsync(sql => sql.QueryAsync(
                $"SELECT id, size_bytes FROM chunks ORDER BY id LIMIT {ChunksPerDelete}",
                row => (Id: row.GetInt64(0), Bytes: row.GetInt64(1))));
            var lastId = -1L;
            for (var i = 0; i < oldest.Count && excessBytes > 0; i++)
            {
                (lastId, excessBytes) = (oldest[i].Id, excessBytes - oldest[i].Bytes);
            }

            if (await DeleteAsync($"DELETE FROM chunks WHERE id <= {lastId}") == 0)
            {
                return;
            }
        }
    }

    private async Task<int> DeleteAsync(FormattableString statement)
    {
        var count = 0;
        await database.WriteAsync(async sql => count = await sql.ExecuteAsync(statement));
        return count;
    }
}
