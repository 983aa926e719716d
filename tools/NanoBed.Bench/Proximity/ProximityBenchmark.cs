using System.CommandLine;

namespace NanoBed.Bench.Proximity;

/// <summary>What a simulated proximity mat's wirings cost, and how well it finds breathing.</summary>
internal sealed class ProximityBenchmark : IBenchmark
{
    public Command Build()
    {
        var printers = new Dictionary<string, Action>
        {
            ["wiring"] = WiringTable.Print,
            ["chain"] = ChainTable.Print,
            ["breathing"] = BreathingTable.Print,
        };
        var tables = new Argument<string[]>("tables")
        {
            Description = "Which tables to print.",
            DefaultValueFactory = _ => [.. printers.Keys],
        }.AcceptOnlyFromAmong([.. printers.Keys]);
        var command = new Command("proximity", "Measures the proximity mat on the virtual bed.") { tables };
        command.SetAction(parse => Array.ForEach(parse.GetRequiredValue(tables), table => printers[table]()));
        return command;
    }
}
