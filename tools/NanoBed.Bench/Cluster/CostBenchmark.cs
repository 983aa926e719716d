using System.CommandLine;
using System.Diagnostics;
using NanoBed.Service.Storage;

namespace NanoBed.Bench.Cluster;

internal sealed class CostBenchmark : IBenchmark
{
    private const int FewBeds = 10;
    private static readonly TimeSpan Warming = TimeSpan.FromSeconds(75);
    private static readonly TimeSpan Measuring = TimeSpan.FromSeconds(60);

    public Command Build()
    {
        var beds = new Option<int>("--beds") { Description = $"More than {FewBeds}.", DefaultValueFactory = _ => 150 };
        var command =
            new Command("cluster-cost", "What one more bed costs a cluster in CPU time, memory and storage.") { beds };
        command.SetAction((parse, stop) => RunAsync(Math.Max(FewBeds + 1, parse.GetValue(beds)), stop));
        return command;
    }

    private static async Task RunAsync(int bedCount, CancellationToken stop)
    {
        using var cluster = new LoadedCluster();
        await cluster.StartAsync();
        var few = await MeasureAsync(cluster, FewBeds, stop);
        var many = await MeasureAsync(cluster, bedCount, stop);
        var each = many.Zip(few, (more, less) => (more - less) / (bedCount - FewBeds));
        MarkdownTable.Print(
            $"Simulated beds on {LoadedCluster.NodeCount} nodes, all nodes together",
            ["Beds", "Packets/s", "Nodes' CPU (ms/s)", "PostgreSQL's CPU (ms/s)", "Memory (MB)", "Database (MB/day)"],
            [Row($"{FewBeds}", few, "N0"), Row($"{bedCount}", many, "N0"), Row("Each one more", each, "N2")]);
    }

    private static IEnumerable<string> Row(string name, IEnumerable<double> values, string format) =>
        values.Select(value => value.ToString(format, provider: null)).Prepend(name);

    private static async Task<double[]> MeasureAsync(LoadedCluster cluster, int bedCount, CancellationToken stop)
    {
        await cluster.FillAsync(bedCount, stop);
        await Task.Delay(Warming, stop);
        var before = await TotalsAsync(cluster);
        var clock = Stopwatch.StartNew();
        await Task.Delay(Measuring, stop);
        var after = await TotalsAsync(cluster);
        var rates = after.Zip(before, (now, then) => (now - then) / clock.Elapsed.TotalSeconds).ToArray();
        var memoryMb = cluster.Servers.Nodes.Sum(node => node.Process.WorkingSet64) / 1e6;
        return [.. rates[..^1], memoryMb, rates[^1] * TimeSpan.SecondsPerDay / 1e6];
    }

    private static async Task<double[]> TotalsAsync(LoadedCluster cluster)
    {
        var servers = cluster.Servers;
        await using var database = new PostgresDatabase(servers.Database);
        servers.Nodes.ForEach(node => node.Process.Refresh());
        return
        [
            (await servers.MetricAsync("packets_total")).Sum(),
            servers.Nodes.Sum(node => node.Process.TotalProcessorTime.TotalMilliseconds),
            servers.Postgres.CpuTime.TotalMilliseconds,
            await database.ReadAsync(sql => sql.NumberAsync($"SELECT pg_database_size(current_database())")) ?? 0,
        ];
    }
}
