using System.CommandLine;

namespace NanoBed.Bench.Sounds;

/// <summary>Wheeze detection on real recordings, the paper's experiments, and the sound role's timing.</summary>
internal sealed class SoundEvaluation : IBenchmark
{
    public Command Build()
    {
        var printers = new Dictionary<string, Action<string>>
        {
            ["tuning"] = data => DetectionTables.PrintTuning(LungSound.ReadAll(data)),
            ["detection"] = data => DetectionTables.PrintDetection(LungSound.ReadAll(data)),
            ["recovery"] = _ => OleticTables.PrintRecovery(),
            ["time"] = _ => OleticTables.PrintTimes(),
            ["spectra"] = data => SpectraTable.Print(LungSound.ReadAll(data)),
            ["device"] = _ => DeviceTable.Print(),
        };
        var tables = new Argument<string[]>("tables")
        {
            Description = "Which tables to print.",
            DefaultValueFactory = _ => [.. printers.Keys],
        }.AcceptOnlyFromAmong([.. printers.Keys]);
        var command = new Command("sounds", "Evaluates the recovery of breath sounds and finding wheezes.") { tables };
        command.SetAction(parse => Array.ForEach(
            parse.GetRequiredValue(tables), table => printers[table](parse.GetRequiredValue(RealData.Folder))));
        return command;
    }
}
