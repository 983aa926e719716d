namespace NanoBed.VirtualBed.Sleepers;

/// <summary>Look-ups in the ascending start times of beats or breaths.</summary>
internal static class Cycles
{
    /// <summary>The last cycle that starts at or before the time; -1 before the first.</summary>
    public static int IndexAt(List<double> startsS, double timeS)
    {
        var index = startsS.BinarySearch(timeS);
        return index >= 0 ? index : ~index - 1;
    }

    /// <summary>The true rate of a window: the cycles in it, with the fractions at both ends.</summary>
    public static double PerMinute(List<double> startsS, double startS, double endS) =>
        60 * (CountAt(startsS, endS) - CountAt(startsS, startS)) / (endS - startS);

    private static double CountAt(List<double> startsS, double timeS)
    {
        var index = Math.Clamp(IndexAt(startsS, timeS), 0, startsS.Count - 2);
        return index + ((timeS - startsS[index]) / (startsS[index + 1] - startsS[index]));
    }
}
