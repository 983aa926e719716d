using System.CommandLine;
using System.Numerics.Tensors;
using NanoBed.Analysis.FewSensors;

namespace NanoBed.Bench.FewSensors;

internal sealed class FewSensorsEvaluation : IBenchmark
{
    private const int People = 10;

    // Every setting was chosen on the people up to this one.
    private const int LastTuned = 5;

    private static readonly (string Name, Action<Walker[], string?> Show)[] Parts =
    [
        ("summary", (walkers, _) => PrintSummary(walkers)),
        ("sensors", (walkers, plots) => new PaperCurves(walkers).Sensors().Show(plots)),
        ("dictionary", (walkers, plots) => new PaperCurves(walkers).DictionarySize().Show(plots)),
        ("sparsity", (walkers, plots) => new PaperCurves(walkers).Sparsity().Show(plots)),
        ("distance", (walkers, plots) => new PaperCurves(walkers).Distance().Show(plots)),
        ("pressure", (walkers, plots) => new PaperCurves(walkers).Pressure().Show(plots)),
        ("robustness", (walkers, plots) => new PaperCurves(walkers).Robustness().Show(plots)),
        ("baselines", (walkers, plots) => new BaselineCurves(walkers).Show(plots)),
    ];

    public Command Build()
    {
        var people = new Option<int[]>("--people")
        {
            Description = "Whom to score, from 1 to 10.",
            AllowMultipleArgumentsPerToken = true,
            DefaultValueFactory = _ => [.. Enumerable.Range(1, People)],
        };
        var only = new Option<string>("--only") { Description = "One part." }
            .AcceptOnlyFromAmong([.. Parts.Select(part => part.Name)]);
        var plots = new Option<string>("--plots") { Description = "A folder to draw the curves in." };
        var command = new Command("few-sensors", "Full plantar images from a few sensors: Farnoosh's curves.")
        {
            people, only, plots,
        };
        command.SetAction(parse =>
        {
            Walker[] walkers =
                [.. parse.GetValue(people)!.Select(number => Walker.Load(parse.GetValue(RealData.Folder)!, number))];
            foreach (var (_, show) in Parts.Where(part => (parse.GetValue(only) ?? part.Name) == part.Name))
            {
                show(walkers, parse.GetValue(plots));
            }
        });
        return command;
    }

    private static void PrintSummary(Walker[] walkers)
    {
        ModelLearner[] learners =
        [
            new(4, LearningMethod.Mksvd) { Sites = SiteChoice.Peaks }, new(4, LearningMethod.Mksvd), new(4), new(8),
        ];
        MarkdownTable.Print(
            "Error on the test steps (%)",
            [
                "Method, sites", "Sensors", "All", "People 1-5 (tuning)", "People 6-10", "Worst person", "Worst frame",
                "Frames with an image (%)", "Slowest learning (CPU s)",
            ],
            learners.Select(learner => SummaryRow(walkers, learner)));
    }

    private static string[] SummaryRow(Walker[] walkers, ModelLearner learner)
    {
        var errors = walkers.ToDictionary(walker => walker.Number, walker => walker.Error(walker.Rebuild(learner)));
        string Mean(Func<int, bool> includes) =>
            $"{errors.Where(person => includes(person.Key)).Average(person => (double?)person.Value):F1}";
        double[] frames = [.. walkers.SelectMany(walker => FrameErrors(walker, learner))];
        return
        [
            $"{learner.Method}, {learner.Sites}".ToLowerInvariant(), $"{learner.Sensors}",
            Mean(_ => true), Mean(number => number <= LastTuned), Mean(number => number > LastTuned),
            $"{errors.Values.Max():F1}", $"{frames.Max():F0}",
                $"{100.0 * frames.Count(double.IsFinite) / frames.Length:F0}",
            $"{walkers.Max(walker => walker.Learn(learner).CpuS):F1}",
        ];
    }

    /// <summary>
    /// In percent of the person's strongest frame, over every cell. A solver that diverges is far above 100.
    /// </summary>
    private static IEnumerable<double> FrameErrors(Walker walker, ModelLearner learner)
    {
        var strongest = walker.Test.Max(frame => TensorPrimitives.Norm<double>(frame));
        return walker.Rebuild(learner)
            .Zip(walker.Test, (image, truth) => 100 * TensorPrimitives.Distance<double>(image, truth) / strongest);
    }
}
