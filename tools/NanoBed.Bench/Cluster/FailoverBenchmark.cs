using System.CommandLine;
using System.Diagnostics;
using NanoBed.Tests.Servers;

namespace NanoBed.Bench.Cluster;

internal sealed class FailoverBenchmark : IBenchmark
{
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(20);

    public Command Build()
    {
        var beds = new Option<int>("--beds") { DefaultValueFactory = _ => 60 };
        var command =
            new Command("cluster-failover", "How long a lost node's beds take to come back on the others.") { beds };
        command.SetAction((parse, stop) => RunAsync(parse.GetValue(beds), stop));
        return command;
    }

    private static async Task RunAsync(int bedCount, CancellationToken stop)
    {
        using var cluster = new LoadedCluster();
        await cluster.StartAsync();
        await cluster.FillAsync(bedCount, stop);
        List<string[]> rows = [];
        foreach (var (how, signal) in new[] { ("Killed", "KILL"), ("Frozen", "STOP"), ("Stopped cleanly", "TERM") })
        {
            await Task.Delay(Settling, stop);
            await cluster.AllLiveAsync(cluster.Servers.Nodes[0], stop);

            // The warden's node is the worst to lose, since it wakes the beds.
            var victim = await cluster.Servers.WardenAsync() ?? cluster.Servers.Nodes[0];
            rows.Add([how, .. await LoseAsync(cluster, victim, signal, stop)]);
            victim.Kill();
            await victim.StartAsync();
        }

        MarkdownTable.Print(
            $"{bedCount} simulated beds on {LoadedCluster.NodeCount} nodes",
            ["Node", "Its beds", "Held again (s)", "Live again (s)", "Sessions restarted", "Acknowledgements undone"],
            rows);
    }

    private static async Task<string[]> LoseAsync(
        LoadedCluster cluster, ClusterNode victim, string signal, CancellationToken stop)
    {
        var others = cluster.Servers.Nodes.Where(node => node != victim).ToList();
        var held = await HeldAsync([victim]);
        var before = await VersionsAsync(others[0]);
        var clock = Stopwatch.StartNew();
        victim.Signal(signal);
        await LoadedCluster.UntilAsync(async () => await HeldAsync(others) == cluster.Devices.Count, stop);
        var heldS = clock.Elapsed.TotalSeconds;
        await cluster.AllLiveAsync(others[0], stop);
        var liveS = clock.Elapsed.TotalSeconds;

        // A session counts its versions from 0.
        var restarted = (await VersionsAsync(others[0])).Zip(before).Count(pair => pair.First < pair.Second);
        var undone = cluster.Devices.Sum(device => device.Regressions);
        return [$"{held}", $"{heldS:F1}", $"{liveS:F1}", $"{restarted}", $"{undone}"];
    }

    private static async Task<double> HeldAsync(IEnumerable<ClusterNode> nodes) =>
        (await Task.WhenAll(nodes.Select(node => node.MetricAsync("cluster_beds_held")))).Sum();

    private static async Task<long[]> VersionsAsync(ClusterNode node) =>
        [.. (await LoadedCluster.BedsAsync(node)).Select(bed => bed.GetProperty("version").GetInt64())];
}
