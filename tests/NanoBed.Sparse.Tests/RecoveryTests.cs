using static NanoBed.Sparse.Tests.Problems;

namespace NanoBed.Sparse.Tests;

public class RecoveryTests
{
    public static MatrixTheoryData<string, int, int> SolversAndShapes =>
        new(["omp", "stomp", "lasso", "interior-point"], [1, 7, 32], [101, 128]);

    [Theory]
    [MemberData(nameof(SolversAndShapes))]
    public void RecoversASparseSpectrum(string solver, int rows, int cols)
    {
        var matrix = Dct(rows, cols, Math.Min(rows * cols / 2, 150));
        var truth = FewOf(rows * cols, 5, seed: 2);

        var (x, result) = Solver(solver, maxAtoms: 100).Answer(matrix, matrix.Times(truth));

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose(truth, x, 2e-3);
    }

    [Theory]
    [MemberData(nameof(SolverNames), MemberType = typeof(Problems))]
    public void RecoversOverADenseDictionary(string solver)
    {
        var matrix = Dictionary([.. Enumerable.Range(0, 90).Select(atom => Noise(41, 7919 * atom * atom))]);
        var truth = FewOf(90, 4, seed: 3);

        var (x, result) = Solver(solver).Answer(matrix, matrix.Times(truth));

        Assert.Equal(StopReason.Converged, result.Reason);
        AssertClose(truth, x, 2e-3);
    }
}
