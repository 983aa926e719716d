using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;

namespace NanoBed.Bench.FewSensors;

/// <summary>Farnoosh's figures 3 to 6b, with auto beside them. Each error is the mean over people.</summary>
internal sealed class PaperCurves(IReadOnlyList<Walker> walkers)
{
    private const double SensorError = 0.05;
    private const double SmallShare = 0.3;
    private const int CellsPerDistanceBin = 3;
    private const int UnitsPerPressureBin = 25;

    private static readonly ModelLearner Auto = new(4);
    private static readonly ModelLearner Mksvd = new(4, LearningMethod.Mksvd);
    private static readonly ModelLearner Paper = Mksvd with { Sites = SiteChoice.Peaks };

    public Curves Sensors()
    {
        var curves = new Curves("Sensors", "sensors", [2, 4, 6, 8, 16]);
        void Add(string name, ModelLearner learner, RecoveryMethod method = RecoveryMethod.Auto) =>
            curves.Add(name, sensors => Error(learner with { Sensors = sensors }, method));
        Add("ksvd, peaks, OMP", Paper with { Method = LearningMethod.Ksvd });
        Add("mksvd, peaks, OMP", Paper);
        Add("mksvd, peaks, stage-wise OMP", Paper, RecoveryMethod.Stomp);
        Add("mksvd, peaks, LASSO", Paper, RecoveryMethod.Lasso);
        Add("mksvd, greedy, OMP", Mksvd);
        Add("auto", Auto);
        curves.Add("auto, each frame alone", sensors =>
            walkers.Average(walker => walker.Error(walker.Rebuild(Auto with { Sensors = sensors }, isAlone: true))));
        return curves;
    }

    public Curves DictionarySize()
    {
        var curves = new Curves("Dictionary size", "atoms, with 4 sensors at peaks", [10, 25, 50, 100, 740]);
        curves.Add("ksvd", atoms => Error(Paper with { Method = LearningMethod.Ksvd, Atoms = atoms }));
        curves.Add("mksvd", atoms => Error(Paper with { Atoms = atoms }));
        return curves;
    }

    public Curves Sparsity()
    {
        var curves = new Curves("Sparsity", "atoms in an image, by mksvd at peaks", [1, 2, 3, 4]);
        curves.Add("4 sensors", sparsity => Error(Paper with { Sparsity = sparsity }));
        curves.Add("8 sensors", sparsity => Error(Paper with { Sensors = 8, Sparsity = sparsity }));
        return curves;
    }

    public Curves Robustness()
    {
        var curves = new Curves("Sensor size and error", "sensors", [4, 8]);
        Walker[] brief = [.. walkers.Select(walker => walker.WithShareOfSteps(SmallShare))];
        foreach (var (name, small) in new[] { ("mksvd, peaks", Paper), ("auto", Auto) })
        {
            var large = small with { Side = SensorLayout.LargeSide };
            void Add(string what, ModelLearner learner, IEnumerable<Walker> people, double error = 0) => curves.Add(
                $"{name}: {what}",
                sensors => people.Average(
                    one => one.Error(one.Rebuild(learner with { Sensors = sensors }, sensorError: error))));
            Add("one cell", small, walkers);
            Add("one cell, 5% sensor error", small, walkers, SensorError);
            Add("3x3", large, walkers);
            Add("3x3, 5% sensor error", large, walkers, SensorError);
            Add("3x3, trained on 30% of the steps", large, brief);
        }

        return curves;
    }

    public Curves Distance() => Binned(
        "Distance", "cells to the nearest of 4 sensors, from", CellsPerDistanceBin, bins: 7,
        (sites, cell, _) => Math.Sqrt(sites.Min(site => Interpolators.SquaredDistance(site, cell))));

    public Curves Pressure() =>
        Binned("Pressure", "true value, with 4 sensors, from", UnitsPerPressureBin, bins: 9, (_, _, truth) => truth);

    private double Error(ModelLearner learner, RecoveryMethod method = RecoveryMethod.Auto) =>
        walkers.Average(walker => walker.Error(walker.Rebuild(learner, method)));

    /// <summary>The last bin is open.</summary>
    private Curves Binned(string title, string xLabel, int width, int bins, Func<int[], int, double, double> xOf)
    {
        var curves = new Curves(
            title, xLabel, [.. Enumerable.Range(0, bins).Select(bin => bin * width)], "RMS error (data's unit)");
        foreach (var (name, learner) in new[] { ("mksvd, peaks", Paper), ("auto", Auto) })
        {
            var (over, under, counts) = (new double[bins], new double[bins], new double[bins]);
            foreach (var walker in walkers)
            {
                var sites = walker.Learn(learner).Model.Layout.Sites;
                walker.Compare(walker.Rebuild(learner), (cell, truth, estimate) =>
                {
                    var bin = Math.Clamp((int)(xOf(sites, cell, truth) / width), 0, bins - 1);
                    (estimate > truth ? over : under)[bin] += (estimate - truth) * (estimate - truth);
                    counts[bin]++;
                });
            }

            curves.Add(name, x => Math.Sqrt((over[x / width] + under[x / width]) / counts[x / width]));
            curves.Add($"{name}: from underestimates", x => Math.Sqrt(under[x / width] / counts[x / width]));
        }

        return curves;
    }
}
