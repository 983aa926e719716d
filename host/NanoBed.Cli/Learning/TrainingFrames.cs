using NanoBed.Analysis.FewSensors;
using NanoBed.Formats;
using NanoBed.Protocol;

namespace NanoBed.Cli.Learning;

/// <summary>Reads the frames to learn from, and refuses those that nothing can be learned from.</summary>
internal static class TrainingFrames
{
    private const int LeastLoadedFrames = 10;

    // They are all held, in 1 GiB.
    private const int MaxValues = 1 << 27;

    // A model is stored in singles, and holds both its values' size and the inverse of it.
    private const double MaxMagnitude = 1e15;

    /// <summary>A frame with no cell is left out, and a cell that no frame has is zero: the mat lacks it.</summary>
    public static List<double[]> Read(IFrameSource source, string name)
    {
        var cells = source.Rows * source.Cols;
        if (cells > SensorModel.MaxCells || Math.Max(source.Rows, source.Cols) > MatLayout.MaxSide)
        {
            throw new InputException($"{name}: a model has at most {SensorModel.MaxCells} cells, and "
                + $"{MatLayout.MaxSide} along a side, not {source.Rows}x{source.Cols}.");
        }

        var frames = new List<double[]>();
        for (var frame = new double[cells]; source.Read(frame, out _); frame = new double[cells])
        {
            if (frames.Count == MaxValues / cells)
            {
                throw new InputException(
                    $"{name}: learning holds at most {frames.Count} frames of this size. Give it a part.");
            }

            if (Array.Exists(frame, double.IsFinite))
            {
                frames.Add(frame);
            }
        }

        FillAbsentCells(frames, source.Cols, name);
        RequireLoad(frames, name);
        return frames;
    }

    public static void RequireLoad(List<double[]> frames, string name)
    {
        if (frames.Count(frame => frame.Max() > 0) is < LeastLoadedFrames and var loaded)
        {
            throw new InputException(
                $"{name}: learning needs at least {LeastLoadedFrames} frames that bear load, not {loaded}.");
        }

        if (frames.Max(frame => Math.Max(frame.Max(), -frame.Min())) is > MaxMagnitude or < 1 / MaxMagnitude)
        {
            throw new InputException($"{name}: its largest value must be from {1 / MaxMagnitude:0e0} to "
                + $"{MaxMagnitude:0e0}. Give it in another unit.");
        }
    }

    private static void FillAbsentCells(List<double[]> frames, int cols, string name)
    {
        bool[] isAbsent = [.. frames.Take(1).SelectMany(first => first.Select(value => !double.IsFinite(value)))];
        foreach (var frame in frames)
        {
            for (var cell = 0; cell < frame.Length; cell++)
            {
                if (double.IsFinite(frame[cell]) == isAbsent[cell])
                {
                    throw new InputException($"{name}: learning needs full frames, and only some hold "
                        + $"row {cell / cols}, column {cell % cols}. Record every cell, or reconstruct it first.");
                }

                frame[cell] = isAbsent[cell] ? 0 : frame[cell];
            }
        }
    }
}
