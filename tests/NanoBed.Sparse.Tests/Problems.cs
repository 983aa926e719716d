namespace NanoBed.Sparse.Tests;

/// <summary>Seeded problems, and plain dense arithmetic to check answers with.</summary>
internal static class Problems
{
    public static TheoryData<string> SolverNames => ["omp", "stomp", "lasso", "interior-point"];

    public static SparseSolver Solver(string name, int maxAtoms = 20) => name switch
    {
        "omp" => new Omp(maxAtoms),
        "stomp" => new StagewiseOmp(maxAtoms),
        "lasso" => new Lasso { RelativePenalty = 1e-4, Tolerance = 1e-8 },
        _ => new InteriorPoint(),
    };

    public static double[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => 2 * random.NextDouble() - 1)];
    }

    public static int[] Mask(int cells, int count, int seed)
    {
        var order = Enumerable.Range(0, cells).ToArray();
        new Random(seed).Shuffle(order);
        return order[..count];
    }

    public static SampledDct Dct(int rows, int cols, int count, int seed = 1)
    {
        var matrix = new SampledDct(rows, cols);
        matrix.SetMask(Mask(rows * cols, count, seed));
        return matrix;
    }

    public static DenseDictionary Dictionary(params double[][] atoms)
    {
        var dictionary = new DenseDictionary(atoms[0].Length, atoms.Length);
        for (var i = 0; i < atoms.Length; i++)
        {
            dictionary.SetAtom(i, atoms[i]);
        }

        return dictionary;
    }

    /// <summary>Coefficients of which a few are between 1 and 2 in size, and the rest zero.</summary>
    public static double[] FewOf(int length, int count, int seed)
    {
        var x = new double[length];
        foreach (var (atom, value) in Mask(length, count, seed).Zip(Noise(count, seed + 1)))
        {
            x[atom] = value + Math.Sign(value);
        }

        return x;
    }

    public static double[] Times(this LinearOperator matrix, double[] coefficients)
    {
        var samples = new double[matrix.SampleCount];
        matrix.Apply(coefficients, samples);
        return samples;
    }

    public static double[][] Atoms(this LinearOperator matrix) =>
        [.. Enumerable.Range(0, matrix.AtomCount).Select(atom =>
            matrix.Times([.. Enumerable.Range(0, matrix.AtomCount).Select(i => i == atom ? 1.0 : 0)]))];

    public static (double[] X, SolveResult Result) Answer(
        this SparseSolver solver, LinearOperator matrix, double[] samples)
    {
        var x = new double[matrix.AtomCount];
        Array.Fill(x, double.NaN);
        return (x, solver.Solve(matrix, samples, x));
    }

    public static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();

    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max), 0, tolerance);
    }
}
