using System.Numerics.Tensors;
using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Full frames in their order, and the part of them that learning works on.</summary>
internal sealed class TrainingSet
{
    /// <summary>Regression takes time with the cube of this. A longer recording is thinned evenly.</summary>
    public const int MaxExamples = 2000;

    public const int MaxComponents = 64;

    // So many empty frames after a step are examples too: they teach that the image ends with the readings.
    private const int EmptyFramesKept = 3;

    private readonly Lazy<RowMatrix> _axes, _scores;

    /// <param name="frames">Every cell finite, and some above zero.</param>
    /// <param name="cols">The frames' width.</param>
    public TrainingSet(IReadOnlyList<double[]> frames, int cols)
    {
        (Frames, Rows, Cols) = (frames, frames[0].Length / cols, cols);
        Peaks = Steps.PeakImage(frames, ..);
        Cells = [.. Enumerable.Range(0, Peaks.Length).Where(cell => Peaks[cell] > 0)];
        bool[] isLoaded = [.. frames.Select(frame => TensorPrimitives.Max<double>(frame) > 0)];
        int[] useful = [.. Enumerable.Range(0, frames.Count)
            .Where(frame => isLoaded.AsSpan(Math.Max(0, frame - EmptyFramesKept)..(frame + 1)).Contains(true))];
        var count = Math.Min(MaxExamples, useful.Length);
        ExampleFrames = [.. Enumerable.Range(0, count).Select(i => useful[(long)i * useful.Length / count])];
        Examples = new RowMatrix(count, Cells.Length);
        for (var example = 0; example < count; example++)
        {
            var frame = frames[ExampleFrames[example]];
            Array.ConvertAll(Cells, cell => frame[cell]).CopyTo(Examples[example]);
        }

        _axes = new(() => PrincipalAxes.Of(Examples, Math.Min(MaxComponents, Cells.Length), new Random(1)));
        _scores = new(() => Axes.Times(Examples.Transposed()));
    }

    public IReadOnlyList<double[]> Frames { get; }

    public int Rows { get; }

    public int Cols { get; }

    /// <summary>Each cell's largest value.</summary>
    public double[] Peaks { get; }

    /// <summary>The cells that ever bear load. The columns of <see cref="Examples"/> and <see cref="Axes"/>.</summary>
    public int[] Cells { get; }

    /// <summary>The frame behind each row of <see cref="Examples"/>, ascending.</summary>
    public int[] ExampleFrames { get; }

    public RowMatrix Examples { get; }

    /// <summary>The principal images.</summary>
    public RowMatrix Axes => _axes.Value;

    /// <summary>The examples in terms of the axes: an axis in each row and an example in each column.</summary>
    public RowMatrix Scores => _scores.Value;

    /// <summary>Widens rows over <see cref="Cells"/> to full images.</summary>
    public RowMatrix ToImages(RowMatrix compact)
    {
        var images = new RowMatrix(compact.Rows, Peaks.Length);
        for (var row = 0; row < compact.Rows; row++)
        {
            Widen(compact[row], images[row]);
        }

        return images;
    }

    /// <summary>Reads the sensors from a row over <see cref="Cells"/>.</summary>
    public Sensing SensingOf(SensorLayout layout)
    {
        var image = new double[Peaks.Length];
        return (signal, readings) =>
        {
            Widen(signal, image);
            layout.Read(image, readings);
        };
    }

    /// <summary>
    /// A <see cref="ReadingHistory"/> feature in each row, the readings first, and an example in each column.
    /// </summary>
    /// <param name="layout">The sensors.</param>
    /// <param name="isIdle">The examples in which the sensors notice nothing.</param>
    public RowMatrix Features(SensorLayout layout, out bool[] isIdle)
    {
        var history = new ReadingHistory(layout.Sites.Length);
        var readings = new double[layout.Sites.Length];
        var features = new RowMatrix(ExampleFrames.Length, ReadingHistory.FeaturesPerSensor * readings.Length);
        isIdle = new bool[features.Rows];
        for (int frame = 0, example = 0; example < features.Rows; frame++)
        {
            layout.Read(Frames[frame], readings);
            history.Push(readings, features[example]);
            isIdle[example] = history.IsIdle;
            example += frame == ExampleFrames[example] ? 1 : 0;
        }

        return features.Transposed();
    }

    private void Widen(ReadOnlySpan<double> compact, Span<double> image)
    {
        for (var i = 0; i < Cells.Length; i++)
        {
            image[Cells[i]] = compact[i];
        }
    }
}
