using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;

namespace NanoBed.Analysis.Tests.FewSensors;

public class ModelTests
{
    private static readonly List<double[]> Training = Walk.Steps(20), Test = Walk.Steps(5, seed: 2);
    private static readonly SensorModel Auto = Learn(new ModelLearner(4));

    [Theory]
    [InlineData("Auto", "Auto", 1, 0.08)]
    [InlineData("Auto", "Auto", 3, 0.08)]
    [InlineData("Ksvd", "Omp", 1, 0.15)]
    [InlineData("Mksvd", "Auto", 1, 0.15)]
    [InlineData("Mksvd", "Stomp", 3, 0.15)]
    [InlineData("Mksvd", "Lasso", 1, 0.15)]
    [InlineData("Mksvd", "InteriorPoint", 1, 0.15)]
    public void NewStepsAreRebuiltFromFourSensors(string learning, string recovery, int side, double mostError)
    {
        var model = Learn(new ModelLearner(4, Enum.Parse<LearningMethod>(learning)) { Side = side });
        Assert.InRange(Walk.Error(Rebuild(model, Test, Enum.Parse<RecoveryMethod>(recovery)), Test), 0, mostError);
    }

    [Fact]
    public void EarlierReadingsMakeUpForMissingSensors()
    {
        var model = Learn(new ModelLearner(1));
        var alone = Test.SelectMany(frame => Rebuild(model, [frame]));
        Assert.True(Walk.Error(Rebuild(model, Test), Test) < 0.7 * Walk.Error(alone, Test));
    }

    [Fact]
    public void UnloadedSensorsGiveAnEmptyImageAndAMissingOneGivesNone()
    {
        List<double[]> frames = [.. Test.Take(25).Select(frame => frame.ToArray())];
        frames[10][Auto.Layout.Sites[0]] = double.NaN;
        var images = Rebuild(Auto, frames);

        Assert.All(images[0].Concat(images[23]), value => Assert.Equal(0, value));
        Assert.All(images[10], value => Assert.Equal(double.NaN, value));
        Assert.InRange(Walk.Error(images[11..18], frames[11..18]), 0, 0.15);
    }

    [Fact]
    public void ALoadFarBeyondTrainingIsAnsweredInProportion()
    {
        List<double[]> heavy = [.. Test.Select(frame => frame.Select(value => 3 * value).ToArray())];
        Assert.InRange(Walk.Error(Rebuild(Auto, heavy), heavy), 0, 0.25);
    }

    [Fact]
    public void TheUnitDoesNotMatter()
    {
        static List<double[]> Scaled(List<double[]> frames) =>
            [.. frames.Select(frame => frame.Select(value => value / 4096).ToArray())];
        var model = Learn(new ModelLearner(4), Scaled(Training));

        Assert.Equal(Auto.Layout.Sites, model.Layout.Sites);
        Assert.InRange(Walk.Error(Rebuild(model, Scaled(Test)), Scaled(Rebuild(Auto, Test))), 0, 1e-6);
    }

    [Fact]
    public void ALoadThatNeverChangesIsLearned()
    {
        List<double[]> still = [.. Enumerable.Repeat(Training[12], 30)];
        Assert.InRange(Walk.Error(Rebuild(Learn(new ModelLearner(3), still), still), still), 0, 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RegionPeaksAreThePadsWhicheverWayTheFootPoints(bool isTurned)
    {
        List<double[]> frames = [.. Training.Select(frame => isTurned ? [.. Enumerable.Reverse(frame)] : frame)];
        var layout = new ModelLearner(4) { Sites = SiteChoice.Peaks }.ChooseSites(new TrainingSet(frames, Walk.Cols));

        var pads = Walk.Pads.Select(pad => (pad.Row * Walk.Cols) + pad.Col);
        Assert.Equal(pads.Select(cell => isTurned ? layout.CellCount - 1 - cell : cell).Order(), layout.Sites);
    }

    [Theory]
    [InlineData("Greedy")]
    [InlineData("Peaks")]
    public void LargeSensorsNeverOverlap(string choice)
    {
        var learner = new ModelLearner(32, LearningMethod.Mksvd) { Side = 3, Sites = Enum.Parse<SiteChoice>(choice) };
        var layout = learner.ChooseSites(new TrainingSet(Training, Walk.Cols));

        Assert.InRange(layout.Sites.Length, 8, 31);
        Assert.All(layout.Sites, site => Assert.Single(layout.Sites, other => layout.Overlap(site, other)));
    }

    [Fact]
    public void ALargeSensorAveragesItsCellsAndStopsAtTheEdge()
    {
        var readings = new double[2];
        new SensorLayout(3, 4, [0, 6], Side: 3)
            .Read([.. Enumerable.Range(0, 12).Select(cell => (double)cell)], readings);
        Assert.Equal([2.5, 6], readings);
    }

    private static SensorModel Learn(ModelLearner learner, List<double[]> frames = null)
    {
        var set = new TrainingSet(frames ?? Training, Walk.Cols);
        return learner.Learn(set, learner.ChooseSites(set), rateHz: 50);
    }

    private static List<double[]> Rebuild(
        SensorModel model, List<double[]> frames, RecoveryMethod method = RecoveryMethod.Auto)
    {
        var (sampler, recovery) =
            (new SiteSampler(model.Layout, 20_000), new ModelRecovery(model, new RecoveryOptions(method)));
        return frames.ConvertAll(frame =>
        {
            var (sampled, image) = (new double[frame.Length], new double[frame.Length]);
            sampler.Sample(frame, 0, sampled);
            recovery.Recover(sampled, image);
            return image;
        });
    }
}
