using NanoBed.Checker.Counting;
using NanoBed.Protocol;

namespace NanoBed.Checker.Tests;

public class SiteCostTests
{
    private const int CellsPerLookAtClock = 4;

    /// <summary>
    /// The mat's stage stops by the clock, so a tick's worst case is the work between two looks at it.
    /// </summary>
    [Fact]
    public void ASiteCostsLessThanTheCheapestStepOfAnyOtherPatternAndAllocatesNothing()
    {
        var (siteWorst, cellsLeast, allocations) = Meter.Run(meter =>
        {
            var sites =
                new SiteFrameWriter(32, 32, [.. Enumerable.Range(0, MatLayout.MaxSites)], 1, CellEncoding.Counts12);
            var scan = new MatFrameWriter(32, 32, 1024, SamplingPattern.Fixed, 1, 1);
            sites.Begin(0);
            sites.Packet.Absorb();
            scan.Begin(0);
            scan.Packet.Absorb();
            meter.Reset();
            var (worst, least) = (0L, long.MaxValue);
            for (var step = 0; step < MatLayout.MaxSites; step++)
            {
                var before = meter.Instructions;
                sites.Put(sites.NextCell());
                sites.Packet.Absorb();
                (worst, before) = (Math.Max(worst, meter.Instructions - before), meter.Instructions);
                for (var cell = 0; cell < CellsPerLookAtClock; cell++)
                {
                    scan.Put(scan.NextCell());
                }

                scan.Packet.Absorb();
                least = Math.Min(least, meter.Instructions - before);
            }

            return (worst, least, meter.Allocations);
        });

        Assert.InRange(siteWorst, 1, cellsLeast);
        Assert.Equal(0, allocations);
    }
}
