using System.Runtime.CompilerServices;

namespace NanoBed.Sparse;

/// <summary>
/// The atoms that a greedy solver has chosen and their least-squares fit, kept as a Cholesky factor of their Gram
/// matrix that grows by a row for each atom.
/// </summary>
internal sealed class ActiveSet
{
    // Up to this many atoms, summing their Gram columns is cheaper than applying the operator twice.
    private const int KeptColumns = 64;

    // An atom whose squared length is below this share of the longest is rounding noise, as is a match this weak.
    private const double NoiseFloor = 1e-12;

    // Subtracting the fitted energy from the whole loses every digit of a residual below about this share.
    private const double EnergyFloor = 1e-10;

    private readonly AlignedBuffer _factor = new(), _columns = new(), _projections = new(), _fit = new();
    private readonly AlignedBuffer _initial = new(), _correlations = new(), _inverseNorms = new(), _residual = new();
    private int[] _atoms = [];
    private int _atomCount, _capacity;
    private double _energy, _fittedEnergy;

    public int Count { get; private set; }

    /// <summary>The residual's length, as of the last <see cref="Refit"/>.</summary>
    public double ResidualNorm { get; private set; }

    /// <summary>Each atom's product with the residual, as of the last <see cref="Refit"/>.</summary>
    private Span<double> Correlations => _correlations.Take(_atomCount);

    /// <summary>One over each atom's length, and zero for an atom that can no longer be chosen.</summary>
    private Span<double> InverseNorms => _inverseNorms.Take(_atomCount);

    [MethodImpl(Kernel.Hot)]
    public void Start(LinearOperator matrix, ReadOnlySpan<double> samples, int capacity)
    {
        (_atomCount, _capacity, Count) = (matrix.AtomCount, capacity, 0);
        (_energy, _fittedEnergy) = (Kernel.Dot(samples, samples), 0);
        ResidualNorm = Math.Sqrt(_energy);
        if (_atoms.Length < _atomCount)
        {
            _atoms = new int[_atomCount];
        }

        _factor.Take(RowStart(capacity));
        _columns.Take(Math.Min(capacity, KeptColumns + 1) * _atomCount);
        _residual.Take(samples.Length);
        matrix.ApplyTranspose(samples, _initial.Take(_atomCount));
        _initial.Take(_atomCount).CopyTo(Correlations);
        var norms = InverseNorms;
        matrix.GetSquaredNorms(norms);
        var floor = NoiseFloor * Kernel.MaxMagnitude(norms);
        foreach (ref var norm in norms)
        {
            norm = norm > floor ? 1 / Math.Sqrt(norm) : 0;
        }
    }

    /// <summary>
    /// Adds the free atom that matches the residual best, if the match exceeds a threshold. Atoms whose angle to the
    /// chosen ones has a sine below minSine are passed over for good.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public bool TryAddBest(LinearOperator matrix, double threshold, double minSine)
    {
        threshold = Math.Max(threshold, NoiseFloor * Math.Sqrt(_energy));
        while (Count < _capacity)
        {
            var atom = Kernel.IndexOfMaxProduct(Correlations, InverseNorms, out var match);
            if (match <= threshold)
            {
                break;
            }

            InverseNorms[atom] = 0;
            if (TryAdd(matrix, atom, Math.Max(minSine * minSine, NoiseFloor)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the least-squares fit into the coefficients, and brings the residual up to date.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Refit(LinearOperator matrix, ReadOnlySpan<double> samples, Span<double> coefficients)
    {
        var factor = _factor.Take(RowStart(Count));
        var fit = _fit.Take(_capacity)[..Count];
        _projections.Take(Count).CopyTo(fit);
        for (var i = Count - 1; i >= 0; i--)
        {
            var row = factor.Slice(RowStart(i), i + 1);
            coefficients[_atoms[i]] = fit[i] *= row[i];
            Kernel.AddScaled(fit[..i], -fit[i], row, fit);
        }

        if (Count <= KeptColumns && _energy - _fittedEnergy > EnergyFloor * _energy)
        {
            _initial.Take(_atomCount).CopyTo(Correlations);
            MatrixProduct.Add(-1, fit, _columns.Take(Count * _atomCount), Correlations, 1, Count, _atomCount);
            ResidualNorm = Math.Sqrt(_energy - _fittedEnergy);
            return;
        }

        var residual = _residual.Take(samples.Length);
        matrix.Apply(coefficients, residual);
        Kernel.AddScaled(samples, -1, residual, residual);
        matrix.ApplyTranspose(residual, Correlations);
        ResidualNorm = Math.Sqrt(Kernel.Dot(residual, residual));
    }

    /// <summary>The factor is a packed lower triangle, with reciprocals on its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RowStart(int row) => checked((int)(row * (row + 1L) / 2));

    [MethodImpl(Kernel.Hot)]
    private bool TryAdd(LinearOperator matrix, int atom, double minSquaredSine)
    {
        var slot = Math.Min(Count, KeptColumns);
        var column = _columns.Take((slot + 1) * _atomCount)[(slot * _atomCount)..];
        matrix.GetGramColumn(atom, column);
        var factor = _factor.Take(RowStart(Count + 1));
        var row = factor.Slice(RowStart(Count), Count);
        for (var i = 0; i < row.Length; i++)
        {
            var above = factor.Slice(RowStart(i), i + 1);
            row[i] = (column[_atoms[i]] - Kernel.Dot(row[..i], above)) * above[i];
        }

        var squaredDistance = column[atom] - Kernel.Dot(row, row);
        if (!(squaredDistance > minSquaredSine * column[atom]))
        {
            return false;
        }

        var projections = _projections.Take(_capacity);
        factor[^1] = 1 / Math.Sqrt(squaredDistance);
        projections[Count] = (_initial.Take(_atomCount)[atom] - Kernel.Dot(row, projections)) * factor[^1];
        _fittedEnergy += projections[Count] * projections[Count];
        _atoms[Count++] = atom;
        return true;
    }
}
