using System.Collections.Concurrent;
using System.CommandLine;
using System.Net.Sockets;
using System.Text;
using MathNet.Numerics.Statistics;
using NanoBed.Protocol;
using NanoBed.VirtualBed.Board;
using NanoBed.VirtualBed.Links;

namespace NanoBed.Bench.Service;

internal sealed class LoadBenchmark : IBenchmark
{
    private const int Sleepers = 8;
    private const int LoopS = 120;
    private const int WatchedBeds = 5;
    private const int RoundS = 30;
    private const double FloodSpeed = 1000;

    /// <summary>Five frames a second needs a faster ADC than the published timing of an ESP32.</summary>
    public static CallCosts FastChip { get; } = new(ToggleUs: 6, AdcReadUs: 100);

    public Command Build()
    {
        var beds = new Option<int>("--beds") { DefaultValueFactory = _ => 200 };
        var rounds = new Option<int>("--rounds") { Description = $"Of {RoundS} s each.", DefaultValueFactory = _ => 8 };
        var command = new Command(
            "load", "Many beds on one service, beside a flooding device and a stuck browser.") { beds, rounds };
        command.SetAction((parse, stop) => RunAsync(parse.GetValue(beds), parse.GetValue(rounds), stop));
        return command;
    }

    public static DeviceSettings FiveFramesASecond() => new() { [Setting.MatPeriodMs] = 200 };

    private static async Task RunAsync(int bedCount, int rounds, CancellationToken interrupted)
    {
        var loops = Enumerable.Range(1, Sleepers)
            .Select(seed => new PacketLoop(seed, LoopS, FiveFramesASecond(), FastChip)).ToList();
        using var service = new ServiceProcess();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        var latenciesMs = new ConcurrentQueue<double>();
        var tasks = new List<Task>();
        var lastId = "";
        for (var bed = 0; bed <= bedCount; bed++)
        {
            var file = await service.AddDeviceAsync($"Bed {bed}");
            var probe = bed < WatchedBeds ? new LatencyProbe(latenciesMs) : null;
            var speed = bed == bedCount ? FloodSpeed : 1;
            var device = new LoopDevice(file.ToIdentity(), loops[bed % Sleepers], speed)
            {
                Sending = probe is null ? null : probe.Sending,
            };
            tasks.Add(device.RunAsync(stop.Token));
            tasks.Add(probe?.WatchAsync(service.Http, file.Id, stop.Token) ?? Task.CompletedTask);
            lastId = bed < bedCount ? file.Id : lastId;

            // Real devices do not start in the same instant.
            await Task.Delay(TimeSpan.FromSeconds(5.0 / bedCount), stop.Token);
        }

        using var stuck = new TcpClient { ReceiveBufferSize = 1024 };
        await stuck.ConnectAsync(service.Http.BaseAddress!.Host, service.Http.BaseAddress.Port, stop.Token);
        await stuck.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"GET /api/v1/live?bed={lastId} HTTP/1.1\r\nHost: localhost\r\n\r\n"), stop.Token);

        var rows = await MeasureAsync(service, latenciesMs, rounds, stop.Token).ToListAsync(stop.Token);
        MarkdownTable.Print(
            $"{bedCount} simulated beds, {WatchedBeds} of them open in a browser",
            ["Until (s)", "Packets a second", "Median (ms)", "99th percentile (ms)", "Cores", "Memory (MB)"],
            rows);
        await stop.CancelAsync();
        await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async IAsyncEnumerable<string[]> MeasureAsync(
        ServiceProcess service,
        ConcurrentQueue<double> latenciesMs,
        int rounds,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken stop)
    {
        for (var round = 1; round <= rounds; round++)
        {
            var (cpuBefore, packetsBefore) = (service.Process.TotalProcessorTime, await PacketsAsync());
            latenciesMs.Clear();
            await Task.Delay(TimeSpan.FromSeconds(RoundS), stop);
            service.Process.Refresh();
            double[] seenMs = [.. latenciesMs];
            yield return
            [
                $"{round * RoundS}", $"{(await PacketsAsync() - packetsBefore) / RoundS:N0}", $"{seenMs.Median():F0}",
                $"{seenMs.Quantile(0.99):F0}",
                $"{(service.Process.TotalProcessorTime - cpuBefore).TotalSeconds / RoundS:F2}",
                $"{service.Process.WorkingSet64 / 1e6:F0}",
            ];
        }

        async Task<double> PacketsAsync() => double.Parse(
            (await service.Http.GetStringAsync("metrics", stop)).Split("\nnanobed_packets_total ")[1].Split('\n')[0],
            provider: null);
    }
}
