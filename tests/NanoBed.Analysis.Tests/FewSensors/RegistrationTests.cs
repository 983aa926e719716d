using NanoBed.Analysis.FewSensors;

namespace NanoBed.Analysis.Tests.FewSensors;

public class RegistrationTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(25)]
    public void StepsAreFoundAboveAnyOffset(double offset)
    {
        List<double[]> frames = [.. Walk.Steps(3).Select(frame => frame.Select(value => value + offset).ToArray())];
        Assert.Equal([5..19, 24..38, 43..57], Steps.Split(frames));
    }

    [Fact]
    public void AMatThatIsNeverUnloadedIsOneStep() =>
        Assert.Equal([0..4], Steps.Split([[5, 5], [5, 6], [4, 5], [5, 5]]));

    [Theory]
    [InlineData(0, 1, -1)]
    [InlineData(0.2, -0.4, 0.7)]
    [InlineData(Math.PI - 0.1, 0, 0)]
    public void ATurnedAndShiftedStepLandsOnTheFirst(double turnRad, double down, double across)
    {
        var (first, second) = (Walk.Step(new Random(1)), Walk.Step(new Random(1), turnRad, down, across));
        var walk = Registration.Align([.. first, .. second], Walk.Cols);

        Assert.InRange(Walk.Error(second, first), 0.5, 2);
        Assert.Equal((2, 0, 2 * first.Count), (walk.Steps, walk.StepsLeftOut, walk.Frames.Count));
        Assert.InRange(Walk.Error(walk.Frames.Skip(first.Count), first), 0, 0.2);
    }

    [Fact]
    public void TheOtherFootAndAPartialStepAreLeftOut()
    {
        var other = Walk.Steps(1).Select(frame => frame.Chunk(Walk.Cols).SelectMany(Enumerable.Reverse).ToArray());
        var walk = Registration.Align([.. Walk.Steps(1)[..8], .. Walk.Steps(3), .. other], Walk.Cols);
        Assert.Equal((3, 2), (walk.Steps, walk.StepsLeftOut));
    }
}
