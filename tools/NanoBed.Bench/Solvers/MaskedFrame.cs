using System.Text.Json.Serialization;
using NanoBed.Formats;

namespace NanoBed.Bench.Solvers;

/// <summary>A real pressure image and the cells that a solver sees. The solver tests compile this file too.</summary>
internal sealed record MaskedFrame(int Rows, int Cols, [property: JsonIgnore] double[] Image, int[] Cells)
{
    public const int MatRows = 64, MatCols = 32, TorsoRows = 32, TorsoPoints = 300;

    private const int TorsoFirstRow = 4, People = 9, Postures = 17;

    // Well past the corrupt frames that every file starts with.
    private const int FirstFrame = 20;

    public double[] Samples { get; } = [.. Cells.Select(cell => Image[cell])];

    /// <summary>One frame from each of PmatData's files, stepping through people and postures together.</summary>
    public static double[][] ReadMats(string pmatFolder, int count) =>
        [.. Enumerable.Range(0, count).Select(i =>
        {
            var path = Path.Combine(pmatFolder, $"S{i % People + 1}", $"{i % Postures + 1}.txt.gz");
            using var source = Inputs.OpenFrames(path, new() { Shape = new FrameShape(MatRows, MatCols) });
            return source.ReadAll()[FirstFrame];
        })];

    public static MaskedFrame Torso(double[] mat, int seed) =>
        Draw(TorsoRows, MatCols, mat.AsSpan(TorsoFirstRow * MatCols, TorsoRows * MatCols).ToArray(), seed);

    /// <summary>Draws the same share of the cells as a torso's 300 of 1,024, at random.</summary>
    public static MaskedFrame Draw(int rows, int cols, double[] image, int seed)
    {
        var order = Enumerable.Range(0, image.Length).ToArray();
        new Random(seed).Shuffle(order);
        return new MaskedFrame(
            rows, cols, image, [.. order.Take(image.Length * TorsoPoints / (TorsoRows * MatCols)).Order()]);
    }
}
