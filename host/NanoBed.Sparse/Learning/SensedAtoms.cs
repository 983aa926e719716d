namespace NanoBed.Sparse;

/// <summary>What sensors read of a whole signal: readings = A signal.</summary>
internal delegate void Sensing(ReadOnlySpan<double> signal, Span<double> readings);

/// <summary>
/// Learned atoms as a few sensors see them, ready to code readings with. An atom that the sensors barely see is left
/// out: to explain a reading it would need a huge coefficient, which shows everywhere else in the signal.
/// </summary>
internal sealed class SensedAtoms
{
    /// <summary>For a greedy solver: atoms that the sensors cannot tell apart are not used together.</summary>
    public const double MinSine = 0.2;

    private const double FaintShareOfStrongest = 0.1;

    private readonly DenseDictionary _dictionary;
    private readonly double[] _gains;

    /// <param name="atoms">One atom of unit length, or of none, in each row.</param>
    /// <param name="sensorCount">How many readings <paramref name="sense"/> gives.</param>
    /// <param name="sense">The sensors.</param>
    public SensedAtoms(RowMatrix atoms, int sensorCount, Sensing sense)
    {
        var seen = new RowMatrix(atoms.Rows, sensorCount);
        var lengths = new double[atoms.Rows];
        for (var atom = 0; atom < atoms.Rows; atom++)
        {
            sense(atoms[atom], seen[atom]);
            lengths[atom] = Math.Sqrt(Kernel.Dot(seen[atom], seen[atom]));
        }

        // Unit length, so that an l1 solver favours no atom.
        var faint = FaintShareOfStrongest * lengths.Max();
        _gains = [.. lengths.Select(length => length > faint ? 1 / length : 0)];
        _dictionary = new DenseDictionary(sensorCount, atoms.Rows);
        for (var atom = 0; atom < atoms.Rows; atom++)
        {
            Kernel.Scale(seen[atom], _gains[atom]);
            _dictionary.SetAtom(atom, seen[atom]);
        }
    }

    /// <summary>Finds the coefficients of the whole atoms from the readings.</summary>
    public SolveResult Code(SparseSolver solver, ReadOnlySpan<double> readings, Span<double> coefficients)
    {
        var result = solver.Solve(_dictionary, readings, coefficients);
        for (var atom = 0; atom < coefficients.Length; atom++)
        {
            coefficients[atom] *= _gains[atom];
        }

        return result;
    }
}
