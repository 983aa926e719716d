namespace NanoBed.Tests.Support;

/// <summary>
/// A made-up walk: load rolls from a heel over two balls to a toe, with empty frames between the steps.
/// </summary>
internal static class Walk
{
    public const int Rows = 20;
    public const int Cols = 12;
    public const int EmptyFrames = 5;
    public const int StepFrames = 14;

    /// <summary>Each pad's middle, and the share of the step at which it bears the most.</summary>
    public static readonly (int Row, int Col, double Time)[] Pads =
        [(4, 5, 0.2), (13, 3, 0.65), (13, 8, 0.5), (17, 3, 0.85)];

    public static List<double[]> Steps(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).SelectMany(_ => Step(random))];
    }

    /// <summary>One step, turned about the grid's middle and then shifted.</summary>
    public static List<double[]> Step(Random random, double turnRad = 0, double down = 0, double across = 0)
    {
        double[] peaks = [.. Pads.Select(_ => random.Next(70, 130))];
        var (sin, cos) = Math.SinCos(turnRad);
        double Load(int cell, double time) => Math.Floor(Pads.Zip(peaks, (pad, peak) =>
        {
            var (y, x) = (pad.Row - (Rows / 2.0), pad.Col - (Cols / 2.0));
            var distance = double.Hypot(
                (Rows / 2.0) + (cos * y) - (sin * x) + down - (cell / Cols),
                (Cols / 2.0) + (sin * y) + (cos * x) + across - (cell % Cols));
            return peak * Math.Exp((-distance * distance / 2) - Math.Pow((time - pad.Time) / 0.2, 2));
        }).Sum());

        var frames = Enumerable.Range(-EmptyFrames, EmptyFrames + StepFrames);
        return [.. frames.Select(frame => Enumerable.Range(0, Rows * Cols)
            .Select(cell => frame < 0 ? 0 : Load(cell, (frame + 0.5) / StepFrames)).ToArray())];
    }

    public static double Error(IEnumerable<double[]> estimates, IReadOnlyList<double[]> truth) => Math.Sqrt(
        estimates.Zip(truth, (estimate, frame) => estimate.Zip(frame, (a, b) => (a - b) * (a - b)).Sum()).Sum()
        / truth.Sum(frame => frame.Sum(value => value * value)));
}
