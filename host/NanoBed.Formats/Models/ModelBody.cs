using NanoBed.Analysis.FewSensors;
using NanoBed.Protocol;
using NanoBed.Sparse;

namespace NanoBed.Formats.Models;

/// <summary>
/// The numbers of a model's file. A checksum proves only that nothing changed, so each is checked too.
/// </summary>
internal static class ModelBody
{
    public static byte[] Write(SensorModel model)
    {
        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        var (layout, regression) = (model.Layout, model.Regression);
        int[] counts =
        [
            layout.Rows, layout.Cols, layout.Side, layout.Sites.Length, model.Atoms.Rows, model.Sparsity,
            regression?.Basis.Rows ?? 0, regression?.Alone.Centres.Cols ?? 0, .. layout.Sites,
        ];
        Array.ForEach(counts, count => writer.Write(checked((ushort)count)));
        writer.Write(model.RateHz);
        writer.Write(model.PeakReading);
        RowMatrix[] matrices = regression is var (basis, withHistory, alone)
            ? [model.Atoms, basis, .. Parts(withHistory), .. Parts(alone)]
            : [model.Atoms];
        foreach (var value in matrices.SelectMany(matrix => matrix.Values))
        {
            writer.Write((float)value);
        }

        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">It holds no usable model.</exception>
    public static SensorModel Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        try
        {
            var model = Read(reader);
            return stream.Position == stream.Length ? model : throw Unusable("it is longer than its sizes say");
        }
        catch (EndOfStreamException)
        {
            throw Unusable("it is shorter than its sizes say");
        }
    }

    private static RowMatrix[] Parts(KernelRidge ridge) => [ridge.Scales, ridge.Centres, ridge.Weights];

    private static SensorModel Read(BinaryReader reader)
    {
        var rows = Count(reader, "rows", 1, MatLayout.MaxSide);
        var cols = Count(reader, "columns", 1, Math.Min(MatLayout.MaxSide, SensorModel.MaxCells / rows));
        var side = Count(reader, "cells along a sensor", 1, SensorLayout.LargeSide);
        var sensors = Count(reader, "sensors", 1, MatLayout.MaxSites);
        var atomCount = Count(reader, "atoms", 1, SensorModel.MaxAtoms);
        var sparsity = Count(reader, "atoms in an image", 1, MatLayout.MaxSites);
        var components = Count(reader, "principal images", 0, TrainingSet.MaxComponents);
        var examples = Count(reader, "examples", Math.Min(1, components), TrainingSet.MaxExamples);
        int[] sites = [.. Enumerable.Range(0, sensors).Select(_ => (int)reader.ReadUInt16())];
        if (side % 2 == 0 || sites[^1] >= rows * cols || !sites.SequenceEqual(sites.Distinct().Order()))
        {
            throw Unusable("its sensors are off the grid or out of order");
        }

        var (rateHz, peak) = (reader.ReadDouble(), reader.ReadDouble());
        if (!Limits.IsRate(rateHz) || !double.IsFinite(peak))
        {
            throw Unusable("its rate or its peak reading is impossible");
        }

        KernelRidge Ridge(int features) =>
            new(Matrix(reader, 1, features), Matrix(reader, features, examples), Matrix(reader, components, examples));
        var atoms = Matrix(reader, atomCount, rows * cols);
        var regression = components == 0 ? null : new ImageRegression(
            Matrix(reader, components, rows * cols), Ridge(ReadingHistory.FeaturesPerSensor * sensors), Ridge(sensors));
        return new SensorModel(new SensorLayout(rows, cols, sites, side), rateHz, peak, atoms, sparsity, regression);
    }

    private static int Count(BinaryReader reader, string what, int least, int most) =>
        reader.ReadUInt16() is var count && count >= least && count <= most
            ? count
            : throw Unusable($"it has {count} {what}, not {least} to {most}");

    private static RowMatrix Matrix(BinaryReader reader, int rows, int cols)
    {
        // Before any memory is set aside for it.
        if ((long)rows * cols * sizeof(float) > reader.BaseStream.Length - reader.BaseStream.Position)
        {
            throw new EndOfStreamException();
        }

        var matrix = new RowMatrix(rows, cols);
        for (var i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] = reader.ReadSingle();
        }

        return Array.TrueForAll(matrix.Values, double.IsFinite) ? matrix : throw Unusable("a value is not a number");
    }

    private static InvalidDataException Unusable(string cause) => new($"the model is unusable: {cause}.");
}
