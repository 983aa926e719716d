using NanoBed.Bench.Firmware;

namespace NanoBed.Checker.Tests;

/// <summary>Instructions are counted, not timed, so these are the same on every machine.</summary>
public class FirmwareBudgetTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PiezosRatesDisplayAndPacketsFitTheBudget(bool overNetwork)
    {
        var (ticks, allocations, _, _) = BudgetRun.Measure(overNetwork, withMat: false, periodS: 30, durationS: 60);

        Assert.InRange(ticks.Chunk(100).Max(second => second.Sum()), 100_000, 250_000);
        Assert.InRange(ticks.Max(), 1_000, 4_000);
        Assert.Equal(0, allocations);
    }

    [Fact]
    public void WithTheMatItStillFitsTheHeapAndAllocatesNothing()
    {
        var (_, allocations, heapBytes, _) =
            BudgetRun.Measure(overNetwork: true, withMat: true, periodS: 60, durationS: 20);
        Assert.InRange(heapBytes, 20_000, 48 * 1024);
        Assert.Equal(0, allocations);
    }
}
