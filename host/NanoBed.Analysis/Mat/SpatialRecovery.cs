using System.Runtime.CompilerServices;
using NanoBed.Sparse;

namespace NanoBed.Analysis.Mat;

/// <summary>
/// The default for a frame on its own: Gaussian-process regression, after which a small network corrects each cell
/// that was not read from the patch around it. The network knows what a linear filter cannot: bodies have edges.
/// </summary>
/// <param name="rows">The mat's rows.</param>
/// <param name="cols">The mat's columns.</param>
/// <param name="refiner">Null for the regression alone.</param>
internal sealed class SpatialRecovery(int rows, int cols, Perceptron? refiner) : IFrameRecovery
{
    public const int FeatureCount = (PatchSide * PatchSide) + (MaskSide * MaskSide) + 3;

    private const int PatchSide = 7;
    private const int MaskSide = 5;
    private const float PatchGain = 3;

    private static readonly Lazy<Perceptron> Learned = new(() => Perceptron.BuiltIn("refiner"));

    private readonly SampledCells _read = new(rows, cols);
    private readonly SpatialPrior _prior = new(rows, cols);
    private readonly double[] _seen = new double[rows * cols];
    private readonly double[] _trust = new double[rows * cols];
    private readonly double[] _roots = new double[rows * cols];
    private float _roughness;

    public SpatialRecovery(int rows, int cols)
        : this(rows, cols, Learned.Value)
    {
    }

    /// <summary>The root mean square of the last frame's loads, which is the network's unit.</summary>
    public double Level { get; private set; }

    /// <summary>
    /// The regression's answer for the last frame, as the root of each load over <see cref="Level"/>.
    /// </summary>
    public ReadOnlySpan<double> Roots => _roots;

    [MethodImpl(Kernel.Hot)]
    public StopReason? Recover(ReadOnlySpan<double> sampled, Span<double> image)
    {
        _read.Load(sampled);
        Level = Math.Sqrt(Kernel.Dot(_read.Loads, _read.Loads) / _read.Count);
        image.Fill(Level);
        if (Level > 0 && _read.Count < image.Length)
        {
            Regress();
            Span<float> features = stackalloc float[FeatureCount];
            Span<float> activations = stackalloc float[refiner?.Hidden ?? 0];
            Span<float> correction = [0];
            for (var cell = 0; cell < image.Length; cell++)
            {
                if (refiner is not null && _trust[cell] == 0)
                {
                    Describe(cell, features);
                    refiner.Run(features, activations, correction);
                }

                var root = Math.Max(0, _roots[cell] + correction[0]);
                image[cell] = Level * root * root;
            }
        }

        _read.Restore(image);
        return null;
    }

    /// <summary>What the network sees of a cell of the last frame.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Describe(int cell, Span<float> features)
    {
        var (row, col, next) = (cell / cols, cell % cols, 0);
        for (var down = -PatchSide / 2; down <= PatchSide / 2; down++)
        {
            for (var across = -PatchSide / 2; across <= PatchSide / 2; across++)
            {
                var other = (Math.Clamp(row + down, 0, rows - 1) * cols) + Math.Clamp(col + across, 0, cols - 1);
                features[next++] = PatchGain * (float)(_roots[other] - _roots[cell]);
                if (Math.Max(Math.Abs(down), Math.Abs(across)) <= MaskSide / 2)
                {
                    features[next++] = _trust[other] > 0 ? 0.7f : -0.3f;
                }
            }
        }

        features[next++] = (float)_roots[cell] - 0.7f;
        features[next++] = _roughness;
        features[next] = (float)_read.Count / _roots.Length;
    }

    private void Regress()
    {
        Array.Clear(_trust);
        for (var i = 0; i < _read.Count; i++)
        {
            _seen[_read.Cells[i]] = Math.Sqrt(_read.Loads[i] / Level);
            _trust[_read.Cells[i]] = double.PositiveInfinity;
        }

        _roughness = PatchGain * (float)Math.Sqrt(_read.Roughness());
        Array.Fill(_roots, _read.SumOf(_seen) / _read.Count);
        _prior.Fill(_seen, _trust, _roots);
    }
}
