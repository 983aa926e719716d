using static NanoBed.Formats.Tests.Samples;

namespace NanoBed.Formats.Tests;

public class TimingTests
{
    [Theory]
    [InlineData(128, "F3")]
    [InlineData(256, "F3")]
    [InlineData(300, "F3")]
    [InlineData(80, "F2")]
    [InlineData(62.5, "F2")]
    [InlineData(30, "F6")]
    public void RoundedTimesLeaveTheSamplesAsTheyAre(double rateHz, string format)
    {
        var reading = Reading.Of(Table("time_s,x", i => $"{(i / rateHz).ToString(format, null)},{Value(i)}", 3000));
        Assert.Equal(rateHz, reading.RateHz);
        Assert.Equal(Values(3000), reading.Values[0]);
    }

    [Theory]
    [InlineData("G5", 0, 130_000)]
    [InlineData("G6", 980, 6000)]
    [InlineData("G6", 800, 30_000)]
    public void TimesThatLoseDigitsAsTheyGrowLoseNoSample(string format, double startS, int rows)
    {
        var reading = Reading.Of(
            Table("time_s,x", i => $"{(startS + i / 125.0).ToString(format, null)},{Value(i)}", rows));
        Assert.Equal(125, reading.RateHz);
        Assert.Equal(Values(rows), reading.Values[0]);
    }

    [Fact]
    public void JitterThatReordersRowsLeavesTheRate()
    {
        var random = new Random(1);
        var reading = Reading.Of(Table("time_s,x", i => $"{(i + 1.3 * random.NextDouble()) / 100},{Value(i)}", 3000));
        Assert.Equal(100, reading.RateHz);
        Assert.DoesNotContain(double.NaN, reading.Values[0]);
    }

    [Fact]
    public void JitterIsResampled()
    {
        var random = new Random(1);
        double[] timesS = [0, .. Enumerable.Range(1, 2999).Select(i => (i + 0.8 * random.NextDouble() - 0.4) / 100)];
        var reading = Reading.Of(Table("time_s,x", i => $"{timesS[i]:F6},{Math.Sin(6 * timesS[i])}", timesS.Length));
        Assert.Equal(100, reading.RateHz);
        Assert.Equal(3000, reading.Values[0].Length);
        Assert.All(reading.Values[0][..^1], (value, i) => Assert.Equal(Math.Sin(6 * i / 100.0), value, 0.002));
    }

    [Fact]
    public void RowsStampedInBatchesAreSpreadOut()
    {
        var reading = Reading.Of(Table("time_s,x", i => $"{i / 8 * 0.08 + i % 8 * 0.00002:F5},{Value(i)}", 800));
        Assert.Equal(100, reading.RateHz);
        Assert.Equal(Values(800), reading.Values[0]);
    }

    [Fact]
    public void AClockOfWholeSecondsMayStartLateAndHaveGaps()
    {
        var reading = Reading.Of(Table("time_s,x", i => $"{(i + 30) / 50 + (i >= 470 ? 20 : 0)},{Value(i)}", 900));
        Assert.Equal(50, reading.RateHz);
        Assert.Equal([.. Values(470), .. Gap(1000), .. Values(900)[470..]], reading.Values[0]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50_000)]
    public void AGapStaysAGap(int lost)
    {
        int Sample(int row) => row < 120 ? row : row + lost;
        double[] expected = [.. Values(120), .. Gap(lost), .. Values()[120..]];
        var timed = Reading.Of(Table("time_s,x", i => $"{Sample(i) / 50.0},{Value(i)}"));
        var counted = Reading.Of(Table("sample,x", i => $"{Sample(i)},{Value(i)}"), new() { RateHz = 50 });

        Assert.Equal(50, timed.RateHz);
        Assert.Equal(expected, timed.Values[0]);
        Assert.Equal(expected, counted.Values[0]);
        timed.AssertWarns("line 122: a gap");
    }

    [Fact]
    public void AClockThatRestartsLeavesAGap()
    {
        var reading = Reading.Of(Clean + "rst:0x1 (POWERON_RESET),boot:0x13\n" + Clean);
        Assert.Equal([.. Values(), .. Gap(50), .. Values()], reading.Values[0]);
        reading.AssertWarns("line 204: the time goes back");
    }

    [Fact]
    public void ARepeatedRowIsLeftOut() => Assert.Equal(
        Values(), Reading.Of(Clean.Replace("\n1.00,", $"\n0.98,{Value(49)}\n1.00,")).Values[0]);

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#DIV/0!")]
    [InlineData("-inf")]
    public void AMissingValueIsAGapOfOneSample(string cell)
    {
        var reading = Reading.Of(Table("x,time_s", i => $"{(i == 5 ? cell : Value(i))},{i / 50.0}"));
        Assert.Equal([.. Values(5), double.NaN, .. Values()[6..]], reading.Values[0]);
    }

    [Fact]
    public void ManyEmptyRowsWithoutTimesAreAGap() => Assert.Equal(
        [.. Values(50), .. Gap(30), .. Values()[80..]],
        Reading.Of(Table("x", i => i is >= 50 and < 80 ? "" : $"{Value(i)}"), new() { RateHz = 50 }).Values[0]);

    [Fact]
    public void TheTimeColumnOutranksTheRateFlagUnlessItIsIgnored()
    {
        var reading = Reading.Of(Clean, new() { RateHz = 100 });
        Assert.Equal(50, reading.RateHz);
        reading.AssertWarns("--rate 100 is not used");

        reading = Reading.Of(Clean, new() { RateHz = 100, TimeUnit = TimeUnit.None });
        Assert.Equal(100, reading.RateHz);
        Assert.Equal([Values()], reading.Values);
    }

    [Fact]
    public void AClockWithoutAUnitIsAskedAbout()
    {
        var text = Table("time,x", i => $"{20 * i},{Value(i)}");
        Assert.Matches("line 2.*--time-unit", Reading.Refusal(text));
        Assert.Equal(50, Reading.Of(text, new() { TimeUnit = TimeUnit.Ms }).RateHz);
        Assert.Equal([Values()], Reading.Of(text, new() { RateHz = 50 }).Values);
    }

    [Fact]
    public void ARowNumberDoesNotTakeTheUnitThatIsMeantForTheClock() => Assert.Equal(
        50, Reading.Of(Table(",time,x", i => $"{i},{20 * i},{Value(i)}"), new() { TimeUnit = TimeUnit.Ms }).RateHz);

    [Fact]
    public void AnUnnamedClockOfWholeSecondsIsNoSensor() => Assert.Equal(
        [Values()], Reading.Of(Table("", i => $"{i / 50} {Value(i)}"), new() { RateHz = 50 }).Values);

    internal static IEnumerable<double> Gap(int samples) => Enumerable.Repeat(double.NaN, samples);
}
