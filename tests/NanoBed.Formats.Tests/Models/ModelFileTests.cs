using CsCheck;
using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Formats.Models;
using NanoBed.Sparse;

namespace NanoBed.Formats.Tests.Models;

public class ModelFileTests
{
    private const string Seed = "0000000000z1";

    private static readonly byte[] Fixture =
        File.ReadAllBytes(Repo.File("tests/NanoBed.Formats.Tests/Fixtures/model-v1.nbm"));

    [Fact]
    public void TheFirstVersionStillGivesTheSameImages()
    {
        // It was learned from 2x3 frames that hold 1 to 6 times a load, which rises from 1 to 12.
        var model = ModelFile.Read(Fixture, "fixture");
        foreach (var method in new[] { RecoveryMethod.Auto, RecoveryMethod.Omp })
        {
            var (recovery, image) = (new ModelRecovery(model, new RecoveryOptions(method)), new double[6]);
            for (var load = 1; load <= 7; load++)
            {
                var sampled = Enumerable.Repeat(double.NaN, 6).ToArray();
                Array.ForEach(model.Layout.Sites, site => sampled[site] = load * (site + 1));
                recovery.Recover(sampled, image);
            }

            Assert.Equal([7, 14, 21, 28, 35, 42], image, (a, b) => Math.Abs(a - b) < 0.02 * a);
        }

        Assert.Equal((2, 3, 2, 50.0), (model.Layout.Rows, model.Layout.Cols, model.Layout.Sites.Length, model.RateHz));
        Assert.Equal(Fixture, ModelFile.ToBytes(model));
    }

    [Fact]
    public void AnyModelComesBackAsItWas() => Gen.Int.Sample(
        seed =>
        {
            var model = RandomModel(new Random(seed));
            var read = ModelFile.Read(ModelFile.ToBytes(model), "model");
            Assert.Equivalent(model.Layout, read.Layout, strict: true);
            Assert.Equal(
                (model.RateHz, model.PeakReading, model.Sparsity), (read.RateHz, read.PeakReading, read.Sparsity));
            Assert.Equal(Values(model), Values(read));
        },
        seed: Seed,
        threads: 1);

    [Fact]
    public void EveryTruncationIsRefusedAsCutShort()
    {
        var files = Enumerable.Range(0, 5).Select(seed => ModelFile.ToBytes(RandomModel(new Random(seed))));
        foreach (var file in files.Append(Fixture))
        {
            Assert.All(
                Enumerable.Range(1, file.Length - 1), length => Assert.Contains("cut short", Refusal(file[..length])));
        }
    }

    [Fact]
    public void AnyChangedByteIsRefused() => Assert.All(Enumerable.Range(0, Fixture.Length), at =>
    {
        byte[] file = [.. Fixture];
        file[at] ^= (byte)(1 << (at % 8));
        Assert.Matches(at < 16 ? "not a model|version|damaged|cut short" : "checksum", Refusal(file));
    });

    [Fact]
    public void NonsenseUnderAGoodChecksumIsRefusedOrHarmless()
    {
        var (random, refused) = (new Random(1), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var body = Fixture[16..^32];
            body[random.Next(trial % 2 == 0 ? 40 : body.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() =>
            {
                var model = ModelFile.Read(ModelFile.Seal(body), "model");
                var frame = Enumerable.Repeat(1.0, model.Layout.CellCount).ToArray();
                new ModelRecovery(model, new RecoveryOptions(RecoveryMethod.Auto))
                    .Recover(frame, new double[frame.Length]);
            });
            refused += error is null ? 0 : Assert.IsType<InputException>(error).Message.Contains("unusable") ? 1 : 0;
        }

        Assert.InRange(refused, 300, 1000);
    }

    [Fact]
    public void OtherFilesAreToldWhatTheyAre()
    {
        Assert.Equal("x: it is empty.", Refusal([]));
        Assert.Contains("not a model", Refusal("1,2,3\n"u8.ToArray()));
        Assert.Contains("version 2", Refusal([.. Fixture[..8], 2, .. Fixture[9..]]));
        Assert.Contains($"not {Fixture.Length}", Refusal([.. Fixture, 0]));
        Assert.Contains("at most 16 MiB", Refusal([.. Fixture, .. new byte[ModelFile.MaxBytes]]));
    }

    [Fact]
    public void TheLargestModelThatCanBeLearnedFitsInAFile()
    {
        const int features = (ReadingHistory.FeaturesPerSensor + 1) * Protocol.MatLayout.MaxSites;
        const int values = SensorModel.MaxAtomValues + (TrainingSet.MaxComponents * SensorModel.MaxCells)
            + ((TrainingSet.MaxExamples + 1) * (features + (2 * TrainingSet.MaxComponents)));
        Assert.InRange((sizeof(float) * values) + 1024, 0, ModelFile.MaxBytes);
    }

    private static string Refusal(byte[] file) =>
        Assert.Throws<InputException>(() => ModelFile.Read(file, "x")).Message;

    private static IEnumerable<double> Values(SensorModel model) => model.Regression is var (basis, first, second)
        ? new[] { first, second }.SelectMany(ridge => new[] { ridge.Scales, ridge.Centres, ridge.Weights })
            .Append(model.Atoms).Append(basis).SelectMany(matrix => matrix.Values)
        : model.Atoms.Values;

    private static SensorModel RandomModel(Random random)
    {
        RowMatrix Matrix(int rows, int cols)
        {
            var matrix = new RowMatrix(rows, cols);
            matrix.Values.Select(_ => (double)(random.NextSingle() - 0.5f)).ToArray().CopyTo(matrix.Values, 0);
            return matrix;
        }

        var (rows, cols, components, examples) =
            (random.Next(1, 7), random.Next(1, 7), random.Next(3), random.Next(1, 5));
        int[] sites = [.. Enumerable.Range(0, 4).Select(_ => random.Next(rows * cols)).Distinct().Order()];
        KernelRidge Ridge(int features) =>
            new(Matrix(1, features), Matrix(features, examples), Matrix(components, examples));
        return new SensorModel(
            new SensorLayout(rows, cols, sites, 1 + (2 * random.Next(2))),
            RateHz: 0.1 + (100 * random.NextDouble()),
            PeakReading: random.NextDouble(),
            Matrix(random.Next(1, 5), rows * cols),
            Sparsity: random.Next(1, 5),
            components == 0 ? null : new(
                Matrix(components, rows * cols), Ridge(3 * sites.Length), Ridge(sites.Length)));
    }
}
