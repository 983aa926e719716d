using NanoBed.Analysis.Mat;
using NanoBed.Protocol;
using NanoBed.Sparse;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests.Mat;

public class RecoveryTests
{
    public static TheoryData<string> Methods => [.. Enum.GetNames<RecoveryMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void ABodyIsRecoveredWithItsReadingsAndNoNegativeLoad(string method)
    {
        var body = Mats.Body(LyingPosture.Supine);
        var sampled = Mats.Sample([body], SamplingPattern.Random)[0];
        var image = Recover(new(Enum.Parse<RecoveryMethod>(method)), sampled);

        Assert.InRange(Mats.Error(image, body), 0, 0.5);
        Assert.InRange(image.Min(), 0, 1);
        Assert.True(sampled.Zip(image).All(cell => double.IsNaN(cell.First) || cell.First == cell.Second));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void FewCellsGiveAFiniteImageAndNoneGivesNone(string method)
    {
        var options = new RecoveryOptions(Enum.Parse<RecoveryMethod>(method));
        foreach (var cells in new double[][] { [0, 0, 0, 0], [3], [3, 4], [1, 2, 3, 4, 5] })
        {
            Assert.True(Recover(options, [.. cells, .. Mats.Blank(Mats.Cells - cells.Length)]).All(double.IsFinite));
        }

        Assert.True(Recover(options, Mats.Blank()).All(double.IsNaN));
    }

    [Theory]
    [InlineData(nameof(RecoveryMethod.Omp))]
    [InlineData(nameof(RecoveryMethod.InteriorPoint))]
    public void RawSolversRecoverASparseImageExactlyWithItsNegativeCells(string method)
    {
        var truth = new double[Mats.Cells];
        (truth[1], truth[70], truth[333]) = (5, -3, 2);
        new Dct2D(Mats.Side, Mats.Side).Inverse(truth, truth);
        var sampled = Mats.Sample([truth], SamplingPattern.Random)[0];

        Assert.InRange(
            Mats.Error(Recover(new(Enum.Parse<RecoveryMethod>(method), Raw: true), sampled), truth), 0, 1e-3);
    }

    [Fact]
    public void LinearInterpolationIsExactOnAPlane()
    {
        double[] plane = [.. Enumerable.Range(0, Mats.Cells).Select(cell => (3.0 * (cell / 32)) + (cell % 32))];
        var image = Recover(new(RecoveryMethod.Linear), Mats.Sample([plane], SamplingPattern.Random)[0]);
        var inner = Enumerable.Range(0, Mats.Cells)
            .Where(cell => cell / 32 is > 3 and < 28 && cell % 32 is > 3 and < 28);

        Assert.All(inner, cell => Assert.Equal(plane[cell], image[cell], 1e-9));
    }

    [Fact]
    public void AutoBeatsLinearOnRealTorsosAndDoesNotDependOnEarlierFrames()
    {
        double[][] frames = [.. Enumerable.Range(1, 8).Select(file => Mats.RealTorsos($"S2/{file}")[20])];
        var sampled = Mats.Sample(frames, SamplingPattern.Random);
        var (reused, image) = (new SpatialRecovery(Mats.Side, Mats.Side), new double[Mats.Cells]);
        var gain = 0.0;
        foreach (var (frame, truth) in sampled.Zip(frames))
        {
            reused.Recover(frame, image);
            Assert.Equal(Recover(new(RecoveryMethod.Auto), frame), image);
            gain += Mats.Error(Recover(new(RecoveryMethod.Linear), frame), truth) - Mats.Error(image, truth);
        }

        Assert.InRange(gain / frames.Length, 0.02, 1);
    }

    [Fact]
    public void ANetworkOfVersionOneStaysReadableAndAnotherIsRefused()
    {
        // One input, one hidden unit and one output: 3 max(0, 2x + 1) - 1.
        var bytes = Convert.FromHexString("4E424E1A01000100010001000040003C004200BC");
        var output = new float[1];
        Perceptron.Read(new MemoryStream(bytes)).Run([2], new float[1], output);
        Assert.Equal(14, output[0]);

        bytes[4] = 2;
        Assert.Throws<InvalidDataException>(() => Perceptron.Read(new MemoryStream(bytes)));
    }

    private static double[] Recover(RecoveryOptions options, double[] sampled)
    {
        var image = new double[Mats.Cells];
        options.Create(Mats.Side, Mats.Side).Recover(sampled, image);
        return image;
    }
}
