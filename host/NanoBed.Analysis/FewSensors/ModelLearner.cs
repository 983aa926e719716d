using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

internal enum LearningMethod
{
    Auto,
    Ksvd,
    Mksvd,
}

internal enum SiteChoice
{
    Greedy,
    Peaks,
}

/// <summary>Chooses sensor sites and learns their model. The same frames and settings give the same model.</summary>
internal sealed record ModelLearner(int Sensors, LearningMethod Method = LearningMethod.Auto)
{
    public const int DefaultAtoms = 50;
    public const int DefaultSparsity = 2;

    public SiteChoice Sites { get; init; }

    /// <summary>The side of a sensor, in cells.</summary>
    public int Side { get; init; } = 1;

    public int Atoms { get; init; } = DefaultAtoms;

    public int Sparsity { get; init; } = DefaultSparsity;

    public int Seed { get; init; } = 1;

    /// <summary>Hears what is being done, and the share of it that is.</summary>
    public Action<string, double>? Progress { get; init; }

    /// <summary>It has fewer sites than asked for if no more sensors fit on the loaded cells.</summary>
    public SensorLayout ChooseSites(TrainingSet set)
    {
        var grid = new SensorLayout(set.Rows, set.Cols, [], Side);
        return grid with
        {
            Sites = Sites == SiteChoice.Peaks
                ? RegionPeaks.Choose(set, grid, Sensors, new Random(Seed))
                : new GreedySites(set, grid, usesHistory: Method == LearningMethod.Auto)
                    .Choose(Sensors, done => Progress?.Invoke("choosing sites", done)),
        };
    }

    /// <summary>
    /// An auto model holds a modified K-SVD dictionary too, so that the paper's solvers work with it.
    /// </summary>
    public SensorModel Learn(TrainingSet set, SensorLayout layout, double rateHz)
    {
        var ksvd =
            new KSvd(Atoms, Sparsity) { Seed = Seed, Progress = done => Progress?.Invoke("learning atoms", done) };
        var atoms = Method == LearningMethod.Ksvd
            ? ksvd.Learn(set.Examples)
            : ksvd.Learn(set.Examples, layout.Sites.Length, set.SensingOf(layout));
        var peak = layout.Sites.Max(site => set.Frames.Max(frame => layout.ReadAt(site, frame)));
        var regression = Method == LearningMethod.Auto ? Regress(set, layout) : null;
        return new SensorModel(layout, rateHz, peak, set.ToImages(atoms), Sparsity, regression);
    }

    private ImageRegression Regress(TrainingSet set, SensorLayout layout)
    {
        Progress?.Invoke("fitting images", 0);
        var features = set.Features(layout, out _);
        var withHistory = KernelRidge.Fit(features, set.Scores);
        Progress?.Invoke("fitting images", 0.5);
        var alone = KernelRidge.Fit(features.SelectRows([.. Enumerable.Range(0, layout.Sites.Length)]), set.Scores);
        return new ImageRegression(set.ToImages(set.Axes), withHistory, alone);
    }
}
