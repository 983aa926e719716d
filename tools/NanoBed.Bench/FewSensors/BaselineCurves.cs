using System.Numerics.Tensors;
using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Sparse;

namespace NanoBed.Bench.FewSensors;

/// <summary>Farnoosh's figures 2 and 6a: methods that learn little or nothing, at the paper's sites.</summary>
internal sealed class BaselineCurves(IReadOnlyList<Walker> walkers)
{
    private const int DctAtoms = 4;

    private static readonly int[] Counts = [4, 8, 16, 32, 64, 96, 128, 192, 256, 384];

    public void Show(string? plotFolder)
    {
        var curves = new Curves("Baselines", "sensors", Counts);
        var mixtures = walkers.ToDictionary(walker => walker, walker => new GaussianMixture(walker.Training));
        (string Name, double[] Errors) Add(string name, Func<Walker, int[], IEnumerable<double[]>> rebuild) =>
            (name, curves.Add(
                name, count => walkers.Average(walker => walker.Error(rebuild(walker, Sites(walker, count))))));
        (string Name, double[] Errors)[] lines =
        [
            Add("nearest neighbour", (walker, sites) => Apply(walker, sites, Interpolators.Nearest(sites))),
            Add("linear", (walker, sites) => Apply(walker, sites, Interpolators.Linear(sites))),
            Add("natural neighbour", (walker, sites) => Apply(walker, sites, Interpolators.NaturalNeighbour(sites))),
            Add("Laplace", (walker, sites) =>
                Apply(walker, sites, Interpolators.Laplace(sites, walker.Training.Cells))),
            Add("DCT, OMP with 4 atoms", Dct),
            Add("Gaussian mixture with PCA", (walker, sites) => Apply(walker, sites, mixtures[walker].Weights(sites))),
        ];
        curves.Show(plotFolder);

        double[] goals = [.. new ModelLearner[] { new(4, LearningMethod.Mksvd) { Sites = SiteChoice.Peaks }, new(4) }
            .Select(learner => walkers.Average(walker => walker.Error(walker.Rebuild(learner))))];
        MarkdownTable.Print(
            "Sensors that it takes to match four",
            ["Method", $"mksvd at peaks ({goals[0]:F1}%)", $"auto ({goals[1]:F1}%)"],
            lines.Select(line => goals.Select(goal => Needed(line.Errors, goal)).Prepend(line.Name)));
    }

    private static int[] Sites(Walker walker, int count) =>
        new ModelLearner(count) { Sites = SiteChoice.Peaks }.ChooseSites(walker.Training).Sites;

    private static IEnumerable<double[]> Apply(Walker walker, int[] sites, RowMatrix weights)
    {
        var image = new double[weights.Cols];
        foreach (var frame in walker.Test)
        {
            weights.Combine(Array.ConvertAll(sites, site => frame[site]), image);
            TensorPrimitives.Max(image, 0, image);
            yield return image;
        }
    }

    private static IEnumerable<double[]> Dct(Walker walker, int[] sites)
    {
        var recovery = new RecoveryOptions(RecoveryMethod.Omp, Atoms: DctAtoms).Create(Walker.Rows, Walker.Cols);
        var (sampled, image) = (new double[Walker.Rows * Walker.Cols], new double[Walker.Rows * Walker.Cols]);
        Array.Fill(sampled, double.NaN);
        foreach (var frame in walker.Test)
        {
            Array.ForEach(sites, site => sampled[site] = frame[site]);
            recovery.Recover(sampled, image);
            yield return image;
        }
    }

    /// <summary>Interpolates between the counts on either side of the goal.</summary>
    private static string Needed(double[] errors, double goal) => Array.FindIndex(errors, error => error <= goal) switch
    {
        < 0 => $"over {Counts[^1]}",
        0 => $"{Counts[0]}",
        var i => $"{double.Lerp(Counts[i - 1], Counts[i], (errors[i - 1] - goal) / (errors[i - 1] - errors[i])):F0}",
    };
}
