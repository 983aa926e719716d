using NanoBed.Analysis.FewSensors;
using NanoBed.Formats.Models;

namespace NanoBed.Service.Storage;

/// <summary>Each bed's model for a few sensors, as its file. The bed's preferences hold only its hash.</summary>
internal sealed class ModelTable(Database database)
{
    public Task SaveAsync(string bed, byte[] file) => database.WriteAsync(sql => sql.ExecuteAsync(
        $"INSERT INTO models VALUES ({bed}, {file}) ON CONFLICT (bed) DO UPDATE SET content = excluded.content"));

    public Task DeleteAsync(string bed) =>
        database.WriteAsync(sql => sql.ExecuteAsync($"DELETE FROM models WHERE bed = {bed}"));

    public async Task<SensorModel?> ReadAsync(string bed) => await database.ReadAsync(sql =>
            sql.QueryAsync($"SELECT content FROM models WHERE bed = {bed}", row => row.BytesOrNull(0))) is [{ } file]
        ? ModelFile.Read(file, "The stored model")
        : null;
}
