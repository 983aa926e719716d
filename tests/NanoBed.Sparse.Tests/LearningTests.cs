namespace NanoBed.Sparse.Tests;

public class LearningTests
{
    private const int Length = 24;

    [Fact]
    public void KSvdFindsTheAtomsThatMadeTheExamples()
    {
        var (truth, examples) = Mixtures(atomCount: 12, sparsity: 2);
        var learned = new KSvd(16, 2).Learn(examples);

        var matches = truth.Times(learned.Transposed());
        var found = Enumerable.Range(0, truth.Rows).Count(atom => Kernel.MaxMagnitude(matches[atom]) > 0.99);
        Assert.InRange(found, 11, 12);
        Assert.All(Enumerable.Range(0, 16), atom => Assert.Equal(1, Kernel.Dot(learned[atom], learned[atom]), 1e-9));
    }

    [Fact]
    public void TheModificationRebuildsBetterFromAFewSensors()
    {
        const int sensors = 4;
        var (_, examples) = Mixtures(atomCount: 6, sparsity: 3);
        static void Sense(ReadOnlySpan<double> signal, Span<double> readings) => signal[..sensors].CopyTo(readings);
        double Misfit(RowMatrix atoms)
        {
            var (sensed, code, rebuilt) =
                (new SensedAtoms(atoms, sensors, Sense), new double[atoms.Rows], new double[Length]);
            return Enumerable.Range(0, examples.Rows).Sum(example =>
            {
                sensed.Code(new Omp(2) { MinSine = SensedAtoms.MinSine }, examples[example][..sensors], code);
                atoms.Combine(code, rebuilt);
                Kernel.AddScaled(rebuilt, -1, examples[example], rebuilt);
                return Kernel.Dot(rebuilt, rebuilt);
            });
        }

        Assert.True(
            Misfit(new KSvd(12, 2).Learn(examples, sensors, Sense)) < 0.7 * Misfit(new KSvd(12, 2).Learn(examples)));
    }

    [Fact]
    public void AnAtomThatTheSensorsBarelySeeIsNeverUsed()
    {
        var atoms = new RowMatrix(2, 3);
        new[] { 1e-6, 0, 1, 0.8, 0.6, 0 }.CopyTo(atoms.Values, 0);
        var code = new double[2];
        new SensedAtoms(atoms, 2, (signal, readings) => signal[..2].CopyTo(readings)).Code(new Omp(2), [1, 0], code);

        Assert.Equal(0, code[0]);
        Assert.Equal(0.8, code[1], 1e-12);
    }

    [Fact]
    public void PrincipalAxesSpanTheExamplesAndTheSpareOnesAreZero()
    {
        var (_, examples) = Mixtures(atomCount: 5, sparsity: 3);
        var axes = PrincipalAxes.Of(examples, 8, new Random(1));

        Assert.Equal(
            examples.Values, examples.Times(axes.Transposed()).Times(axes).Values, (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.All(axes.Values[(5 * Length)..], value => Assert.Equal(0, value));
    }

    private static (RowMatrix Atoms, RowMatrix Examples) Mixtures(int atomCount, int sparsity)
    {
        var random = new Random(3);
        var (atoms, codes) = (new RowMatrix(atomCount, Length), new RowMatrix(500, atomCount));
        for (var atom = 0; atom < atomCount; atom++)
        {
            double[] values = [.. Enumerable.Range(0, Length).Select(_ => random.NextDouble() - 0.5)];
            Kernel.AddScaled(atoms[atom], 1 / Math.Sqrt(Kernel.Dot(values, values)), values, atoms[atom]);
        }

        for (var i = 0; i < codes.Rows * sparsity; i++)
        {
            codes[i / sparsity][random.Next(atomCount)] = (2 * random.NextDouble()) - 1;
        }

        return (atoms, codes.Times(atoms));
    }
}
