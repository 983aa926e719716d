using System.Globalization;
using NanoBed.Analysis.Calibration;
using NanoBed.Cli.Common;
using NanoBed.Cli.Metrology;
using NanoBed.Formats;

namespace NanoBed.Cli.Calibrating;

/// <summary>Leads a user through the tare and the weights. A step that is refused may be tried again.</summary>
internal sealed class GuidedSteps(RemoteBed bed, MatForm mat, double durationS)
{
    public double AskArea()
    {
        var what = mat.Kind == MatKind.Resistive
            ? "one cell (the distance between rows times that between columns)"
            : "the plate that covers the sensors";
        while (true)
        {
            var answer = Ask($"Area of {what}, in square centimetres:");
            if (double.TryParse(answer, NumberStyles.Float, CultureInfo.InvariantCulture, out var cm2)
                && cm2 is >= MatArea.LeastCm2 and <= MatArea.MostCm2)
            {
                return cm2;
            }

            Terminal.Say($"Type a number from {MatArea.LeastCm2} to {MatArea.MostCm2}, such as 6.25.");
        }
    }

    /// <param name="weightsKg">With none, the user names each weight.</param>
    public Calibrator Measure(double[] weightsKg)
    {
        var calibrator = Tare();
        while (NextWeight(weightsKg, calibrator.Weights.Count) is { } kg)
        {
            Terminal.Say(calibrator.Add(kg, bed.Weigh(mat, durationS)) is { } problem
                ? $"Refused. {problem}"
                : $"{kg:G6} kg adds {Digits.Keep(calibrator.Weights[^1].Counts, 4)} counts.");
        }

        return calibrator;
    }

    private static string Ask(string question)
    {
        Terminal.Say($"\n{question}");
        return Console.ReadLine()?.Trim() ?? throw new InputException("The input ended before the last step.");
    }

    private static double? NextWeight(double[] plannedKg, int done)
    {
        if (plannedKg.Length > 0)
        {
            if (done == plannedKg.Length)
            {
                return null;
            }

            Ask($"Make the load {plannedKg[done]:G6} kg in all, let go, and press Enter.");
            return plannedKg[done];
        }

        while (true)
        {
            var answer = Ask(done == 0
                ? "Put a known weight on, let go, and type its mass in kg:"
                : "Change the weight and type the whole mass now on the mat, or press Enter to finish:");
            var kg = WeightsFlag.ParseKg(answer);
            if (kg is not null || (answer.Length == 0 && done > 0))
            {
                return kg;
            }

            Terminal.Say($"Type {WeightsFlag.Form}.");
        }
    }

    private Calibrator Tare()
    {
        while (true)
        {
            Ask(mat.Kind == MatKind.Resistive
                ? "Tare: leave only the bedding on the mat, and press Enter."
                : "Tare: leave only the plate on the mat, and press Enter.");
            var calibrator = new Calibrator(bed.Weigh(mat, durationS));
            if ((bed.HoldsSomeone ? "Someone is in the bed." : calibrator.TareProblem) is not { } problem)
            {
                return calibrator;
            }

            Terminal.Say($"Refused. {problem}");
        }
    }
}
