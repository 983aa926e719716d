namespace NanoBed.Sparse;

/// <summary>
/// K-SVD (Aharon, Elad and Bruckstein, 2006), and Farnoosh's modification, which codes each example from the sensors'
/// readings alone but updates the atoms from the whole example.
/// </summary>
/// <param name="atomCount">The dictionary's size.</param>
/// <param name="sparsity">The most atoms that one example may use.</param>
internal sealed class KSvd(int atomCount, int sparsity)
{
    // Each starts from the atom as it was, which is already near the first singular vector.
    private const int PowerSteps = 3;

    public int Iterations { get; init; } = 30;

    public int Seed { get; init; } = 1;

    /// <summary>Hears the share of the work that is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Classical K-SVD. Returns an atom of unit length in each row.</summary>
    public RowMatrix Learn(RowMatrix examples) =>
        Learn(examples, examples.Cols, (signal, readings) => signal.CopyTo(readings));

    /// <summary>Modified K-SVD. Its error does not fall steadily, so the best iteration's atoms are returned.</summary>
    public RowMatrix Learn(RowMatrix examples, int sensorCount, Sensing sense)
    {
        var random = new Random(Seed);
        var atoms = new RowMatrix(atomCount, examples.Cols);
        var best = new RowMatrix(atomCount, examples.Cols);
        var order = Enumerable.Range(0, examples.Rows).ToArray();
        random.Shuffle(order);
        for (var atom = 0; atom < atomCount; atom++)
        {
            SetUnit(atoms[atom], examples[order[atom % order.Length]]);
        }

        var codes = new RowMatrix(examples.Rows, atomCount);
        var residuals = new RowMatrix(examples.Rows, examples.Cols);
        var leastError = double.PositiveInfinity;
        for (var iteration = 0; iteration <= Iterations; iteration++)
        {
            for (var atom = 0; atom < atomCount && iteration > 0; atom++)
            {
                Update(atoms[atom], codes, atom, residuals, examples, random);
            }

            CodeAll(atoms, sensorCount, sense, examples, codes, residuals);
            if (Kernel.Dot(residuals.Values, residuals.Values) is var error && error < leastError)
            {
                leastError = error;
                atoms.Values.CopyTo(best.Values, 0);
            }

            Progress?.Invoke((iteration + 1.0) / (Iterations + 1));
        }

        return best;
    }

    private static void SetUnit(Span<double> atom, ReadOnlySpan<double> direction)
    {
        if (Math.Sqrt(Kernel.Dot(direction, direction)) is > 0 and var length)
        {
            direction.CopyTo(atom);
            Kernel.Scale(atom, 1 / length);
        }
    }

    /// <summary>
    /// Replaces an atom and its coefficients by the best rank-one fit to what its users lack without it.
    /// </summary>
    private static void Update(
        Span<double> atom, RowMatrix codes, int index, RowMatrix residuals, RowMatrix examples, Random random)
    {
        int[] users = [.. Enumerable.Range(0, codes.Rows).Where(example => codes[example][index] != 0)];
        if (users.Length == 0)
        {
            SetUnit(atom, examples[random.Next(examples.Rows)]);
            return;
        }

        foreach (var user in users)
        {
            Kernel.AddScaled(residuals[user], codes[user][index], atom, residuals[user]);
        }

        var direction = new double[atom.Length];
        for (var step = 0; step < PowerSteps; step++)
        {
            Array.Clear(direction);
            foreach (var user in users)
            {
                Kernel.AddScaled(direction, Kernel.Dot(residuals[user], atom), residuals[user], direction);
            }

            SetUnit(atom, direction);
        }

        foreach (var user in users)
        {
            Kernel.AddScaled(residuals[user], -Kernel.Dot(residuals[user], atom), atom, residuals[user]);
        }
    }

    private void CodeAll(
        RowMatrix atoms, int sensorCount, Sensing sense, RowMatrix examples, RowMatrix codes, RowMatrix residuals)
    {
        var sensed = new SensedAtoms(atoms, sensorCount, sense);
        var solver = new Omp(sparsity) { MinSine = SensedAtoms.MinSine };
        var readings = new double[sensorCount];
        for (var example = 0; example < examples.Rows; example++)
        {
            sense(examples[example], readings);
            sensed.Code(solver, readings, codes[example]);
            atoms.Combine(codes[example], residuals[example]);
            Kernel.AddScaled(examples[example], -1, residuals[example], residuals[example]);
        }
    }
}
