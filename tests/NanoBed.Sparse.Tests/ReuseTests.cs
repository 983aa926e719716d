using static NanoBed.Sparse.Tests.Problems;

namespace NanoBed.Sparse.Tests;

/// <summary>Work space is reused across frames and spread over threads, and neither may show in the answers.</summary>
public class ReuseTests
{
    private const int Rows = 12, Cols = 10, Cells = Rows * Cols, Points = 80, Frames = 12, Atoms = 70;

    private readonly int[][] _masks = [.. Enumerable.Range(0, Frames).Select(i => Mask(Cells, Points - i, i))];
    private readonly double[][] _samples = [.. Enumerable.Range(0, Frames).Select(i => Noise(Points - i, i))];

    [Theory]
    [MemberData(nameof(SolverNames), MemberType = typeof(Problems))]
    public void FramesAfterTheFirstAllocateNothing(string name)
    {
        var (solver, matrix, x) = (Solver(name, Atoms), new SampledDct(Rows, Cols), new double[Cells]);
        long Allocated(int frame)
        {
            // A collection that another test sets off would count the unused rest of this thread's allocation block.
            GC.Collect(0);
            var before = GC.GetAllocatedBytesForCurrentThread();
            matrix.SetMask(_masks[frame]);
            solver.Solve(matrix, _samples[frame], x);
            matrix.Transform.Inverse(x, x);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, Allocated(0));
        Assert.All(Enumerable.Range(1, Frames - 1), frame => Assert.Equal(0, Allocated(frame)));
    }

    [Theory]
    [MemberData(nameof(SolverNames), MemberType = typeof(Problems))]
    public void ABatchEqualsItsSignalsOneByOne(string name)
    {
        var samples = Noise(4 * Points, 1);
        foreach (var create in new Func<LinearOperator>[]
            { () => Dct(Rows, Cols, Points), () => Dictionary(Dct(Rows, Cols, Points).Atoms()) })
        {
            var singly = samples.Chunk(Points).Select(signal => Solver(name).Answer(create(), signal)).ToArray();
            var (x, results) = (new double[4 * Cells], new SolveResult[4]);

            Solver(name).SolveBatch(create(), samples, x, results);

            Assert.Equal(singly.SelectMany(answer => answer.X), x);
            Assert.Equal(singly.Select(answer => answer.Result), results);
        }
    }

    [Theory]
    [MemberData(nameof(SolverNames), MemberType = typeof(Problems))]
    public void ThreadsGiveTheAnswersOfFreshSolversBitForBit(string name)
    {
        (SparseSolver, SampledDct) Worker() => (Solver(name, Atoms), new SampledDct(Rows, Cols));
        double[] Solve((SparseSolver Solver, SampledDct Matrix) worker, int frame)
        {
            // Backwards, so that the work space has to grow.
            worker.Matrix.SetMask(_masks[^(frame + 1)]);
            return worker.Solver.Answer(worker.Matrix, _samples[^(frame + 1)]).X;
        }

        var answers = new double[Frames][];
        new WorkerPool<(SparseSolver, SampledDct)>(3, Worker).Run(Frames, (worker, i) => answers[i] = Solve(worker, i));

        Assert.Equal(Enumerable.Range(0, Frames).Select(i => Solve(Worker(), i)), answers);
    }

    [Fact]
    public void APoolRethrowsItsWorkersExceptionAndRunsAgain()
    {
        var pool = new WorkerPool<object>(2, () => new object());
        var visits = new int[100];

        Assert.Throws<FormatException>(() => pool.Run(5, (_, _) => throw new FormatException()));
        pool.Run(0, (_, _) => throw new FormatException());
        pool.Run(visits.Length, (_, i) => Interlocked.Increment(ref visits[i]));

        Assert.All(visits, count => Assert.Equal(1, count));
    }
}
