using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>
/// An operator whose atoms are stored. They need not have unit length. Products of atoms are kept once computed, so
/// a batch of signals over one dictionary shares them.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "A dictionary is what this field calls a set of atoms.")]
public sealed class DenseDictionary : LinearOperator
{
    // The kept products take 32 MiB at this size.
    private const int MaxAtomsForKeptGram = 2048;

    private readonly AlignedBuffer _atoms = new(), _gram = new();
    private readonly double[] _squaredNorms;
    private readonly bool[] _gramIsKept;

    /// <summary>Creates a dictionary whose atoms are all zero. Fill it with <see cref="SetAtom"/>.</summary>
    /// <param name="sampleCount">The length of each atom.</param>
    /// <param name="atomCount">The number of atoms.</param>
    public DenseDictionary(int sampleCount, int atomCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sampleCount);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(atomCount);
        (SampleCount, AtomCount) = (sampleCount, atomCount);
        _atoms.Take(checked(sampleCount * atomCount));
        _squaredNorms = new double[atomCount];
        _gramIsKept = new bool[atomCount];
    }

    /// <inheritdoc/>
    public override int SampleCount { get; }

    /// <inheritdoc/>
    public override int AtomCount { get; }

    private Span<double> Atoms => _atoms.Take(SampleCount * AtomCount);

    /// <summary>Reads one atom.</summary>
    /// <param name="atom">Its index.</param>
    /// <returns>A view that follows later changes.</returns>
    public ReadOnlySpan<double> GetAtom(int atom) => Atom(atom);

    /// <summary>Replaces one atom.</summary>
    /// <param name="atom">Its index.</param>
    /// <param name="values"><see cref="SampleCount"/> values, the sum of whose squares must be finite.</param>
    public void SetAtom(int atom, ReadOnlySpan<double> values)
    {
        Require.Length(values, SampleCount);
        var squaredNorm = Kernel.Dot(values, values);
        if (!double.IsFinite(squaredNorm))
        {
            throw new ArgumentException("A value is NaN, infinite or too large to square.", nameof(values));
        }

        values.CopyTo(Atom(atom));
        _squaredNorms[atom] = squaredNorm;
        Array.Clear(_gramIsKept);
    }

    /// <inheritdoc/>
    [MethodImpl(Kernel.Hot)]
    public override void Apply(ReadOnlySpan<double> coefficients, Span<double> samples)
    {
        Require.Length(coefficients, AtomCount);
        Require.Length(samples, SampleCount);
        samples.Clear();
        var atoms = Atoms;
        for (var atom = 0; atom < coefficients.Length; atom++)
        {
            if (coefficients[atom] != 0)
            {
                Kernel.AddScaled(samples, coefficients[atom], atoms[(atom * SampleCount)..], samples);
            }
        }
    }

    /// <inheritdoc/>
    [MethodImpl(Kernel.Hot)]
    public override void ApplyTranspose(ReadOnlySpan<double> samples, Span<double> coefficients)
    {
        Require.Length(samples, SampleCount);
        Require.Length(coefficients, AtomCount);
        var atoms = Atoms;
        for (var atom = 0; atom < coefficients.Length; atom++)
        {
            coefficients[atom] = Kernel.Dot(samples, atoms[(atom * SampleCount)..]);
        }
    }

    internal override void GetSquaredNorms(Span<double> squaredNorms) => _squaredNorms.CopyTo(squaredNorms);

    internal override void GetGramColumn(int atom, Span<double> column)
    {
        if (AtomCount > MaxAtomsForKeptGram)
        {
            ApplyTranspose(Atom(atom), column);
            return;
        }

        var kept = _gram.Take(AtomCount * AtomCount).Slice(atom * AtomCount, AtomCount);
        if (!_gramIsKept[atom])
        {
            ApplyTranspose(Atom(atom), kept);
            _gramIsKept[atom] = true;
        }

        kept.CopyTo(column);
    }

    private Span<double> Atom(int atom)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(atom);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(atom, AtomCount);
        return Atoms.Slice(atom * SampleCount, SampleCount);
    }
}
