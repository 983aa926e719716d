using System.CommandLine;
using NanoBed.Analysis.Mat;

namespace NanoBed.Bench.Mat;

/// <summary>Learns the networks that are built into the host.</summary>
internal sealed class MatLearning : IBenchmark
{
    private static readonly string[] Names = ["refiner", "posture-body", "posture-torso"];

    public Command Build()
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder to write the networks into.",
            DefaultValueFactory = _ => Path.Combine("host", "NanoBed.Analysis", "Mat", "Models"),
        };
        var only = new Option<string>("--only") { Description = "Learn one network." }.AcceptOnlyFromAmong(Names);
        var command = new Command("mat-learn", "Learns the mat's networks.") { folder, only };
        command.SetAction(parse =>
        {
            var data = new MatData(parse.GetRequiredValue(RealData.Folder));
            foreach (var name in parse.GetValue(only) is { } one ? [one] : Names)
            {
                var network = Learn(name, data);
                using var file = File.Create(Path.Combine(parse.GetRequiredValue(folder), $"{name}.bin"));
                network.Write(file);
                Console.WriteLine($"{file.Name}: {network.Weights.Length} weights");
            }
        });
        return command;
    }

    private static Perceptron Learn(string name, MatData data) => name == "refiner"
        ? RefinerLearning.Learn(data.Pmat.Where(clip => clip.IsForTuning))
        : new PostureLearning([.. data.Pmat, .. data.LyingPoses], torso: name == "posture-torso").Learn(_ => true);
}
