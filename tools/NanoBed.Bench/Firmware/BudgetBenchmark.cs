using System.CommandLine;

namespace NanoBed.Bench.Firmware;

internal sealed class BudgetBenchmark : IBenchmark
{
    private const int DurationS = 300;
    private const int ProfileRows = 16;

    public Command Build()
    {
        var profile = new Option<bool>("--profile") { Description = "List the worst tick's dearest methods." };
        var command = new Command("budget", "The whole firmware's IL instructions, allocations and heap.") { profile };
        command.SetAction(parse =>
        {
            (string Name, bool OverNetwork, bool WithMat, int PeriodS)[] cases =
            [
                ("Serial, 30 s period", false, false, 30),
                ("Network, 10 s period", true, false, 10),
                ("Network, 30 s period", true, false, 30),
                ("Network, 60 s period", true, false, 60),
                ("Network, 30 s, and the mat", true, true, 30),
            ];
            var runs = cases.Select(each => BudgetRun.Measure(each.OverNetwork, each.WithMat, each.PeriodS, DurationS))
                .ToList();
            MarkdownTable.Print(
                "18 piezos, rates, display and packets",
                ["Link", "Mean a second", "Worst second", "Worst tick", "Allocations", "Heap (KB)"],
                runs.Select(string[] (run, i) =>
                [
                    cases[i].Name,
                    $"{run.Ticks.Sum() / DurationS:N0}",
                    $"{run.Ticks.Chunk(100).Max(second => second.Sum()):N0}",
                    $"{run.Ticks.Max():N0}", $"{run.Allocations}", $"{run.HeapBytes / 1024.0:F1}",
                ]));
            foreach (var (each, run) in parse.GetValue(profile) ? cases.Zip(runs) : [])
            {
                MarkdownTable.Print(
                    $"{each.Name}: the worst tick",
                    ["Method", "Instructions", "Calls"],
                    run.Profile.Take(ProfileRows)
                        .Select(cost => new[] { cost.Method, $"{cost.Instructions:N0}", $"{cost.Calls}" }));
            }
        });
        return command;
    }
}
