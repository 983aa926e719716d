using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Turns and shifts each step onto the first, as if a platform's steps had been taken in one insole.</summary>
internal sealed class Registration
{
    private const int StartAngles = 12;
    private const double FirstMoveCells = 2;
    private const double LastMoveCells = 0.05;
    private const double RadPerCell = 0.05;

    // A step is of the other foot when its mirror image leaves less than this share of its own misfit.
    private const double MirroredMisfitShare = 0.7;

    // A step that bears less than this share of the median one's load is a stumble, or half off the platform.
    private const double LeastLoadShare = 0.5;

    private readonly int _rows, _cols;
    private readonly double[] _reference, _moved;
    private readonly Footprint _centre;

    private Registration(double[] reference, int cols)
    {
        (_rows, _cols, _reference) = (reference.Length / cols, cols, reference);
        (_centre, _moved) = (Footprint.Of(reference, cols), new double[reference.Length]);
    }

    /// <summary>The frames with every step aligned. Partial steps, and those of the other foot, are left out.</summary>
    public static RegisteredWalk Align(IReadOnlyList<double[]> frames, int cols, Action<double>? progress = null)
    {
        var steps = Steps.Split(frames);
        double[][] images = [.. steps.Select(step => Shape(Steps.PeakImage(frames, step)))];
        double[] loads = [.. images.Select(image => image.Sum())];
        var leastLoad = LeastLoadShare * loads.Order().ElementAtOrDefault(loads.Length / 2);
        var (aligned, kept) = (new List<double[]>(), 0);
        Registration? registration = null;
        for (var i = 0; i < steps.Count; i++)
        {
            progress?.Invoke((double)i / steps.Count);
            if (loads[i] < leastLoad || (registration ??= new(images[i], cols)).Fit(images[i]) is not { } pose)
            {
                continue;
            }

            // The unloaded frames on either side go along as they are, since they hold no shape.
            aligned.AddRange(frames.Take((i == 0 ? 0 : steps[i - 1].End)..steps[i].Start));
            aligned.AddRange(
                frames.Take(steps[i]).Select(frame => registration.Move(frame, pose, new double[frame.Length])));
            kept++;
        }

        return new RegisteredWalk(aligned, kept, steps.Count - kept);
    }

    /// <summary>Without the mat's offset. The square root lets the outline count, and not only the peaks.</summary>
    private static double[] Shape(double[] peaks)
    {
        var offset = peaks.Min();
        return Array.ConvertAll(peaks, peak => Math.Sqrt(peak - offset));
    }

    private Pose? Fit(double[] image)
    {
        double[] mirrored = [.. image.Chunk(_cols).SelectMany(Enumerable.Reverse)];
        var (pose, misfit) = Search(image);
        return Search(mirrored).Misfit < MirroredMisfitShare * misfit ? null : pose;
    }

    /// <summary>
    /// Tries the whole circle coarsely, since people walk both ways, then narrows down by pattern search.
    /// </summary>
    private (Pose Pose, double Misfit) Search(double[] image)
    {
        var own = Footprint.Of(image, _cols);
        var best = Best(image, Enumerable.Range(0, StartAngles).Select(turn =>
            new Pose(own.Row, own.Col, own.AngleRad - _centre.AngleRad + (turn * Math.Tau / StartAngles))));
        for (var move = FirstMoveCells; move >= LastMoveCells;)
        {
            var (row, col, angle) = best.Pose;
            var near = Best(image, [
                new(row + move, col, angle), new(row, col + move, angle), new(row, col, angle + (move * RadPerCell)),
                new(row - move, col, angle), new(row, col - move, angle), new(row, col, angle - (move * RadPerCell)),
            ]);
            (best, move) = near.Misfit < best.Misfit ? (near, move) : (best, move / 2);
        }

        return best;
    }

    private (Pose Pose, double Misfit) Best(double[] image, IEnumerable<Pose> poses)
    {
        // By the moved image's own length: resampling blurs it, which would favour shifts by whole cells.
        double Misfit(Pose pose) =>
            1 - TensorPrimitives.CosineSimilarity<double>(Move(image, pose, _moved), _reference);
        return poses.Select(pose => (pose, Misfit: double.MinNumber(Misfit(pose), 1))).MinBy(tried => tried.Misfit);
    }

    /// <summary>Resamples bilinearly. Outside the image there is no load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Move(double[] image, Pose pose, double[] moved)
    {
        var (sin, cos) = Math.SinCos(pose.AngleRad);
        for (var row = 0; row < _rows; row++)
        {
            for (var col = 0; col < _cols; col++)
            {
                var (down, right) = (row - _centre.Row, col - _centre.Col);
                var (y, x) = (pose.Row + (cos * down) - (sin * right), pose.Col + (sin * down) + (cos * right));
                var (top, left) = ((int)Math.Floor(y), (int)Math.Floor(x));
                moved[(row * _cols) + col] = double.Lerp(
                    double.Lerp(At(image, top, left), At(image, top, left + 1), x - left),
                    double.Lerp(At(image, top + 1, left), At(image, top + 1, left + 1), x - left),
                    y - top);
            }
        }

        return moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(double[] image, int row, int col) =>
        (uint)row < _rows && (uint)col < _cols ? image[(row * _cols) + col] : 0;

    /// <summary>The point of a step that lands on the reference's centre, and the turn about it.</summary>
    private readonly record struct Pose(double Row, double Col, double AngleRad);
}

internal sealed record RegisteredWalk(List<double[]> Frames, int Steps, int StepsLeftOut);
