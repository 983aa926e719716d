namespace NanoBed.Sparse;

/// <summary>The directions that hold most of a set's energy, by subspace iteration. No mean is removed.</summary>
internal static class PrincipalAxes
{
    private const int Iterations = 4;

    // A direction that has shrunk to this share of its length lies in the span of the earlier ones.
    private const double DependentShare = 1e-9;

    /// <summary>Orthonormal rows, roughly the strongest first. Those beyond the examples' rank are zero.</summary>
    public static RowMatrix Of(RowMatrix examples, int count, Random random)
    {
        var transposed = examples.Transposed();
        var axes = new RowMatrix(count, examples.Cols);
        for (var i = 0; i < axes.Values.Length; i++)
        {
            axes.Values[i] = random.NextDouble() - 0.5;
        }

        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            axes = axes.Times(transposed).Times(examples);
            Orthonormalise(axes);
        }

        return axes;
    }

    private static void Orthonormalise(RowMatrix axes)
    {
        for (var row = 0; row < axes.Rows; row++)
        {
            var axis = axes[row];
            var before = Math.Sqrt(Kernel.Dot(axis, axis));
            for (var earlier = 0; earlier < row; earlier++)
            {
                Kernel.AddScaled(axis, -Kernel.Dot(axis, axes[earlier]), axes[earlier], axis);
            }

            var length = Math.Sqrt(Kernel.Dot(axis, axis));
            Kernel.Scale(axis, length > DependentShare * before ? 1 / length : 0);
        }
    }
}
