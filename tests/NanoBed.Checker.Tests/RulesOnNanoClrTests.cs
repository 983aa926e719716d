namespace NanoBed.Checker.Tests;

/// <summary>Holds the checker's rules against the interpreter that they describe.</summary>
public sealed class RulesOnNanoClrTests(ITestOutputHelper output)
{
    private const string Expression = "Sample.Run()";

    // A sample takes milliseconds unless it hangs.
    private static readonly TimeSpan HangLimit = TimeSpan.FromSeconds(3);

    [Theory]
    [MemberData(nameof(Samples.Refused), MemberType = typeof(Samples))]
    public void ARefusedSampleBreaks(string sample)
    {
        var run = NanoClr.Evaluate(Expression, HangLimit, Samples.PathOf(sample));
        output.WriteLine(run.Log);

        Assert.NotEqual(Samples.RunOnDotNet(sample), run.Result);
    }

    [Theory]
    [MemberData(nameof(Samples.Allowed), MemberType = typeof(Samples))]
    public void AnAllowedSampleGivesWhatDotNetGives(string sample)
    {
        var run = NanoClr.Evaluate(Expression, NanoClr.Patience, Samples.PathOf(sample));

        Assert.True(run.Result is not null, run.Log);
        Assert.Equal(Samples.RunOnDotNet(sample), run.Result);
    }
}
