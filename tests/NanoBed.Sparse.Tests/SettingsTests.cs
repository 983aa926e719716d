using static NanoBed.Sparse.Tests.Problems;

namespace NanoBed.Sparse.Tests;

public class SettingsTests
{
    private readonly SampledDct _matrix = Dct(16, 16, 100);
    private readonly double[] _samples = Noise(100, 2);

    [Fact]
    public void NearlyParallelAtomsArePassedOverForTheNextBest()
    {
        var matrix = Dictionary([1, 0, 0], [1, -1e-3, 0], [0, 1e-4, 1]);
        double[] samples = [1, 0.1, 0];

        var unguarded = new Omp(2).Answer(matrix, samples).X;
        var guarded = new Omp(2) { MinSine = 0.1 }.Answer(matrix, samples).X;

        AssertClose([101, -100, 0], unguarded, 1e-6);
        AssertClose([1, 0, 1e-5], guarded, 1e-9);
    }

    [Fact]
    public void OmpComparesAtomsAtUnitLength() =>
        AssertClose([0, 100], new Omp(1).Answer(Dictionary([100, 0], [0.01, 0.01]), [1, 1]).X, 1e-9);

    [Fact]
    public void OmpStopsAtTheFirstAtomThatMeetsItsTolerance()
    {
        var result = new Omp(100) { Tolerance = 0.3 }.Answer(_matrix, _samples).Result;

        Assert.Equal(StopReason.Converged, result.Reason);
        Assert.InRange(result.RelativeResidual, 0, 0.3);
        Assert.InRange(new Omp(result.Iterations - 1).Answer(_matrix, _samples).Result.RelativeResidual, 0.3, 1);
    }

    [Fact]
    public void AStageTakesExactlyTheAtomsAboveTheThreshold()
    {
        var noise = Math.Sqrt(Dot(_samples, _samples) / _samples.Length);
        var above = _matrix.Atoms()
            .Select(atom => Math.Abs(Dot(atom, _samples)) > 2 * noise * Math.Sqrt(Dot(atom, atom)));

        var (x, result) = new StagewiseOmp(100) { Threshold = 2, MaxStages = 1 }.Answer(_matrix, _samples);

        Assert.Equal(StopReason.IterationLimit, result.Reason);
        Assert.Equal(above, x.Select(value => value != 0));
    }

    [Fact]
    public void AStageStopsAtTheAtomLimit()
    {
        var (x, result) = new StagewiseOmp(5) { Threshold = 1 }.Answer(_matrix, _samples);

        Assert.Equal((StopReason.AtomLimit, 1, 5), (result.Reason, result.Iterations, x.Count(value => value != 0)));
    }

    [Fact]
    public void IterationLimitsAreKeptAndReported()
    {
        L1Solver[] solvers = [new Lasso { MaxIterations = 3 }, new InteriorPoint { MaxIterations = 3 }];
        foreach (var solver in solvers)
        {
            var result = solver.Answer(_matrix, _samples).Result;

            Assert.Equal((StopReason.IterationLimit, 3), (result.Reason, result.Iterations));
            Assert.InRange(result.RelativeResidual, 0, 0.5);
        }
    }

    [Fact]
    public void AskingTooMuchOfTheInteriorPointDoesNotSpoilItsAnswer()
    {
        foreach (var seed in Enumerable.Range(0, 20))
        {
            var truth = FewOf(256, 8, seed);

            var (x, result) = new InteriorPoint { Tolerance = 0 }.Answer(_matrix, _matrix.Times(truth));

            Assert.NotEqual(StopReason.Converged, result.Reason);
            AssertClose(truth, x, 1e-6);
        }
    }

    [Fact]
    public void LassoOverEveryCellIsASoftThreshold()
    {
        var matrix = Dct(1, 4, 4);

        var (x, _) = new Lasso { RelativePenalty = 0.25 }.Answer(matrix, matrix.Times([4, -2, 0.5, 0]));

        AssertClose([3, -1, 0, 0], x, 1e-9);
    }

    [Fact]
    public void WeightsDecideBetweenEqualAtoms()
    {
        var matrix = Dictionary([1], [1]);

        AssertClose([0, 1], new InteriorPoint { Weights = new([2e9, 1e9]) }.Answer(matrix, [1]).X, 1e-4);
        AssertClose([0.99, 0], new Lasso { Weights = new([1e-9, 2e-9]) }.Answer(matrix, [1]).X, 1e-3);
    }

    [Fact]
    public void BadSettingsAreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("maxAtoms", () => new Omp(0));
        Assert.Throws<ArgumentOutOfRangeException>("MinSine", () => new Omp(1) { MinSine = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>("RelativePenalty", () => new Lasso { RelativePenalty = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("Weights", () => new Lasso { Weights = new([1, 0]) });
        Assert.Throws<ArgumentException>("Weights", () => new Lasso { Weights = new([1]) }.Answer(_matrix, _samples));
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => new SampledDct(0, 4));
        Assert.Throws<ArgumentOutOfRangeException>("cells", () => _matrix.SetMask([0, 256]));
        Assert.Throws<ArgumentOutOfRangeException>("cells", () => _matrix.SetMask([-1]));
        Assert.Throws<ArgumentException>("values", () => Dictionary([1, double.NaN]));
    }
}
