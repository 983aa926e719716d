using static NanoBed.Sparse.Tests.Problems;

namespace NanoBed.Sparse.Tests;

/// <summary>What every solver must do with input at the edge.</summary>
public abstract class AwkwardInputTests(string name)
{
    private const double Fit = 2e-3;

    private readonly SparseSolver _solver = Solver(name, maxAtoms: 1000);

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void NoSignalGivesZeros(int samples)
    {
        var (x, result) = _solver.Answer(Dct(8, 8, samples), new double[samples]);

        Assert.Equal(new double[64], x);
        Assert.Equal(new SolveResult(StopReason.Converged, 0, 0), result);
    }

    [Fact]
    public void AConstantImageIsItsMeanAlone()
    {
        var (x, result) = _solver.Answer(Dct(32, 32, 300), [.. Enumerable.Repeat(1.0 / 32, 300)]);

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose([1, .. new double[1023]], x, Fit);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(2, 3)]
    public void EveryCellSampledGivesTheImageBack(int rows, int cols)
    {
        var (matrix, samples) = (Dct(rows, cols, rows * cols), Noise(rows * cols, 2));

        var (x, result) = _solver.Answer(matrix, samples);

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose(samples, matrix.Times(x), Fit);
    }

    [Fact]
    public void OneSampleIsReproduced()
    {
        var matrix = Dct(32, 32, 1);

        var (x, result) = _solver.Answer(matrix, [3]);

        // All 1,024 atoms are parallel here, and gradient steps are slow to single out the longest.
        Assert.True((_solver, result.Reason) is (_, StopReason.Converged) or (Lasso, StopReason.IterationLimit));
        AssertClose([3], matrix.Times(x), Fit);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-9)]
    [InlineData(-4095)]
    [InlineData(1e300)]
    public void TheUnitOfTheSamplesDoesNotMatter(double scale)
    {
        var (matrix, samples) = (Dct(9, 12, 40), Noise(40, 3));

        var (x, _) = _solver.Answer(matrix, [.. samples.Select(value => value * scale)]);

        AssertClose(_solver.Answer(matrix, samples).X, [.. x.Select(value => value / scale)], 1e-6);
    }

    [Theory]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void TheUnitOfTheAtomsDoesNotMatter(double scale)
    {
        var (atoms, samples) = (Noise(8 * 20, 4).Chunk(8).ToArray(), Noise(8, 5));

        var (x, _) = _solver.Answer(Dictionary([.. atoms.Select(a => a.Select(v => v * scale).ToArray())]), samples);

        AssertClose(_solver.Answer(Dictionary(atoms), samples).X, [.. x.Select(value => value * scale)], 1e-6);
    }

    [Fact]
    public void RepeatedCellsThatAgreeDoNoHarm()
    {
        var (matrix, mask, truth) = (new SampledDct(12, 12), Mask(144, 60, 6), FewOf(144, 3, 7));
        matrix.SetMask([.. mask, .. mask, .. mask]);

        var (x, result) = _solver.Answer(matrix, matrix.Times(truth));

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose(truth, x, Fit);
    }

    [Fact]
    public void RepeatedCellsThatDisagreeLeaveAResidual()
    {
        var matrix = new SampledDct(4, 4);
        matrix.SetMask([5, 9, 5]);

        var (x, result) = _solver.Answer(matrix, [1, 2, 3]);

        Assert.InRange(matrix.Times(x)[0], 1 - Fit, 3 + Fit);
        Assert.InRange(result.RelativeResidual, 0.37, 0.54);
        Assert.Equal(
            name switch
            {
                "lasso" => StopReason.Converged,
                "interior-point" => StopReason.Infeasible,
                _ => StopReason.NoUsefulAtom,
            },
            result.Reason);
    }

    [Fact]
    public void OneWholeRowOfCellsIsReproducedThoughAtomsCoincide()
    {
        var matrix = new SampledDct(7, 8);
        matrix.SetMask([.. Enumerable.Range(3 * 8, 8)]);
        var samples = Noise(8, 8);

        AssertClose(samples, matrix.Times(_solver.Answer(matrix, samples).X), Fit);
    }

    [Fact]
    public void DuplicateZeroAndDependentAtomsAreNoObstacle()
    {
        var matrix = Dictionary([1, 1, 0, 2], [1, 1, 0, 2], [0, 0, 0, 0], [0, 1, 0, 1], [1, 2, 0, 3], [-2, -2, 0, -4]);

        var (x, result) = _solver.Answer(matrix, [1, 0, 0, 1]);

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose([1, 0, 0, 1], matrix.Times(x), Fit);
        Assert.InRange(x.Max(Math.Abs), 0, 3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AtomsThatCannotReachTheSamplesGiveZeros(double length)
    {
        var (x, result) = _solver.Answer(Dictionary([length, 0], [-length, 0]), [0, 1]);

        Assert.Equal([0, 0], x);
        Assert.Equal(1, result.RelativeResidual);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var matrix = Dct(2, 2, 2);

        Assert.Throws<ArgumentException>("samples", () => _solver.Answer(matrix, [1, double.NaN]));
        Assert.Throws<ArgumentException>("samples", () => _solver.Answer(matrix, [double.NegativeInfinity, 1]));
        Assert.Throws<ArgumentException>("samples", () => _solver.Answer(matrix, [1]));
        Assert.Throws<ArgumentException>("coefficients", () => _solver.Solve(matrix, [1, 2], new double[3]));
        Assert.Throws<OverflowException>(() => _solver.Answer(Dictionary([0.1]), [double.MaxValue]));
    }

    public sealed class OfOmp() : AwkwardInputTests("omp");

    public sealed class OfStagewiseOmp() : AwkwardInputTests("stomp");

    public sealed class OfLasso() : AwkwardInputTests("lasso");

    public sealed class OfInteriorPoint() : AwkwardInputTests("interior-point");
}
