using NanoBed.Analysis.Mat;
using NanoBed.Protocol;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests.Mat;

public class MatTrackerTests
{
    private readonly double[] _supine = Mats.Body(LyingPosture.Supine);
    private readonly double[] _left = Mats.Body(LyingPosture.Left, across: 0.65);

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void ATurnIsNoticedAndCaughtUpWithInAnyUnit(double unit)
    {
        double[] supine = [.. _supine.Select(kPa => kPa * unit)], left = [.. _left.Select(kPa => kPa * unit)];
        var tracked = Mats.Track(Mats.Sample([.. supine.Times(20), .. left.Times(6)]));

        Assert.Equal((FrameKind.Still, FrameKind.Moving), (tracked[19].Kind, tracked[20].Kind));
        Assert.InRange(Mats.Error(tracked[19].Image, supine), 0, 0.005);
        Assert.InRange(Mats.Error(tracked[20].Image, left), 0, Mats.Error(supine, left) / 2);
        Assert.InRange(Mats.Error(tracked[25].Image, left), 0, 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(4000)]
    public void ACorruptFrameCostsOnlyItself(double most)
    {
        var tracked = Mats.Track(Mats.Sample([.. _supine.Times(20), Mats.Noise(new Random(1), 0, most), _supine]));
        Assert.InRange(Mats.Error(tracked[^1].Image, _supine), 0, 0.005);
    }

    [Fact]
    public void AHostThatJoinsLateAndLosesPacketsStillConverges()
    {
        var sampled = Mats.Sample(_supine.Times(50))[30..];
        var tracked = Mats.Track([.. sampled.Select((frame, i) => i % 3 == 0 ? Mats.Blank() : frame)]);

        Assert.Equal(FrameKind.Missing, tracked[0].Kind);
        Assert.All(tracked[0].Image, cell => Assert.Equal(double.NaN, cell));
        Assert.InRange(Mats.Error(tracked[1].Image, _supine), 0, 0.25);
        Assert.InRange(Mats.Error(tracked[^1].Image, _supine), 0, 0.03);
    }

    [Fact]
    public void ABedThatIsLeftIsEmptyAtOnce()
    {
        var tracked = Mats.Track(Mats.Sample([.. _supine.Times(10), .. new double[Mats.Cells].Times(2)]));
        Assert.Equal(0, tracked[10].Image.Max());
    }

    [Fact]
    public void AwkwardFramesGiveFiniteImagesThatKeepTheirReadings()
    {
        var random = new Random(2);
        double[][] frames =
        [
            new double[Mats.Cells], Mats.Noise(random, -5, 5), Mats.Noise(random, 7, 7), Mats.Noise(random, 0, 1e38),
            Mats.Noise(random, 0, 1e-40), Mats.Noise(random, -9, -1), _supine, [1, .. Mats.Blank(Mats.Cells - 1)],
        ];
        var sampled = Mats.Sample([.. frames.SelectMany(frame => frame.Times(2))], SamplingPattern.Random);

        foreach (var (frame, (_, image)) in sampled.Zip(Mats.Track(sampled)))
        {
            Assert.True(image.All(double.IsFinite));
            Assert.True(frame.Zip(image).All(cell => double.IsNaN(cell.First) || cell.First == cell.Second));
        }
    }

    [Fact]
    public void AFrameAllocatesNothing()
    {
        var sampled = Mats.Sample([.. _supine.Times(10), .. _left.Times(10)]);
        var (tracker, image) = (new MatTracker(Mats.Side, Mats.Side), new double[Mats.Cells]);

        // The least of several rounds, since the runtime itself allocates now and then.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var frame in sampled)
            {
                tracker.Update(frame, image);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    [Fact]
    public void ARealTorsoIsTrackedBetterThanByItsPreviousFullFrame()
    {
        var frames = Mats.RealTorsos("S4/1");
        var tracked = Mats.Track(Mats.Sample(frames));
        var scored = Enumerable.Range(11, frames.Length - 11).ToArray();

        Assert.InRange(
            scored.Average(i => Mats.Error(tracked[i].Image, frames[i])),
            0,
            scored.Average(i => Mats.Error(frames[i - 1], frames[i])));
    }
}
