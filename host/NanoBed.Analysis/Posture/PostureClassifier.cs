using System.Numerics.Tensors;
using NanoBed.Analysis.Mat;
using NanoBed.Protocol;

namespace NanoBed.Analysis.Posture;

/// <summary>Says how the sleeper lies, from one bed's frames in order. The head is towards row 0.</summary>
/// <param name="rows">The mat's rows.</param>
/// <param name="cols">The mat's columns.</param>
/// <param name="network">Null for the built-in one that suits the mat's shape.</param>
internal sealed class PostureClassifier(int rows, int cols, Perceptron? network = null)
{
    /// <summary>
    /// The network has an output for each posture up to prone; unknown stands for what is no lying body.
    /// </summary>
    public const int Classes = (int)BodyPosture.Prone + 1;

    private const double LeastConfidence = 0.6;
    private const int LeastSideCells = 8;

    // Once a body has been seen for a few frames, a load below this share of its load is a trace left in the mat.
    private const double TraceShare = 0.1;
    private const int SettledFrames = 5;

    private static readonly Lazy<Perceptron> WholeBody = new(() => Perceptron.BuiltIn("posture-body"));
    private static readonly Lazy<Perceptron> Torso = new(() => Perceptron.BuiltIn("posture-torso"));

    private readonly Perceptron _network = network ?? (BodyFeatures.IsWholeBody(rows, cols) ? WholeBody : Torso).Value;
    private readonly BodyFeatures _features = new(rows, cols);
    private readonly Occupancy _occupancy = new(rows, cols);
    private readonly HashSet<int> _firstCellsRead = [];
    private double _bodyLoad;
    private double _leastRecentLoad;
    private int _framesWithBody;

    /// <param name="sampled">A frame, row-major, with NaN in each cell that was not read.</param>
    /// <param name="image">The full image for that frame, from <see cref="MatTracker"/>.</param>
    public PostureEstimate Classify(ReadOnlySpan<double> sampled, ReadOnlySpan<double> image)
    {
        if (!sampled.ContainsAnyExcept(double.NaN) || image.Contains(double.NaN) || ReadsFewSites(sampled))
        {
            return new PostureEstimate(BodyPosture.Unknown);
        }

        var measures = ImageMeasures.Of(image, rows, cols);
        var load = measures.Total - (measures.Floor * image.Length);
        var posture = _occupancy.Judge(sampled, image, measures) switch
        {
            MatContent.Stuck => new PostureEstimate(BodyPosture.Unknown),
            _ when load < TraceShare * _bodyLoad => new PostureEstimate(BodyPosture.Empty),
            MatContent.Noise when _bodyLoad > 0 && load > _bodyLoad => new PostureEstimate(BodyPosture.Unknown),
            MatContent.Noise or MatContent.Little => new PostureEstimate(BodyPosture.Empty),
            _ when Math.Min(rows, cols) < LeastSideCells => new PostureEstimate(BodyPosture.Unknown),
            _ => Recognise(image, measures),
        };
        RememberLoad(load, isBody: !double.IsNaN(posture.Confidence));
        return posture;
    }

    /// <summary>
    /// Whether no more cells have ever been read than a model has sites. They show no body, and no lack of one.
    /// </summary>
    private bool ReadsFewSites(ReadOnlySpan<double> sampled)
    {
        for (var cell = 0; cell < sampled.Length && _firstCellsRead.Count <= MatLayout.MaxSites; cell++)
        {
            if (double.IsFinite(sampled[cell]))
            {
                _firstCellsRead.Add(cell);
            }
        }

        return _firstCellsRead.Count <= Math.Min(MatLayout.MaxSites, sampled.Length / 2);
    }

    /// <summary>Averages over the image and its mirror image, so that left and right are treated alike.</summary>
    private PostureEstimate Recognise(ReadOnlySpan<double> image, ImageMeasures measures)
    {
        Span<float> features = stackalloc float[_features.Count];
        Span<float> mirrored = stackalloc float[_features.Count];
        Span<float> activations = stackalloc float[_network.Hidden];
        Span<float> scores = stackalloc float[Classes];
        Span<float> others = stackalloc float[Classes];
        _features.Describe(image, measures, features);
        BodyFeatures.Mirror(features, mirrored);
        _network.Run(features, activations, scores);
        _network.Run(mirrored, activations, others);
        others.Slice((int)BodyPosture.Left, 2).Reverse();
        TensorPrimitives.AddMultiply(scores, others, 0.5f, scores);
        TensorPrimitives.Subtract(scores, TensorPrimitives.Max<float>(scores), scores);
        TensorPrimitives.SoftMax(scores, scores);
        var best = TensorPrimitives.IndexOfMax<float>(scores);
        return best != (int)BodyPosture.Unknown && scores[best] >= LeastConfidence
            ? new PostureEstimate((BodyPosture)best, scores[best])
            : new PostureEstimate(BodyPosture.Unknown);
    }

    private void RememberLoad(double load, bool isBody)
    {
        _leastRecentLoad = _framesWithBody == 0 ? load : Math.Min(_leastRecentLoad, load);
        _framesWithBody = isBody ? _framesWithBody + 1 : 0;
        if (_framesWithBody == SettledFrames)
        {
            (_bodyLoad, _framesWithBody) = (_leastRecentLoad, 0);
        }
    }
}
