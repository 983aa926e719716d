namespace NanoBed.Analysis.Vitals.Heart;

/// <summary>The periods of the last analyses. Noise does not come back to one rate, and a faint pulse does.</summary>
internal sealed class PulseHistory
{
    private const int Kept = 12;
    private const int UnbrokenAnalyses = 3;
    private const double UnbrokenRatio = 1.05;

    // Analyses overlap, so one chance match can show in three of them.
    private const int AgreeingAnalyses = 4;
    private const int AgreeingAlone = 6;
    private const double AgreeingRatio = 1.07;

    // A heart's rate wanders by at least this much, and a machine's does not.
    private const double WanderRatio = 1.012;

    private readonly Queue<double> _faintPeriodsS = new();
    private double _latestS;
    private int _unbroken;

    /// <summary>Whether the last few analyses each felt a pulse at the rate of the one before.</summary>
    public bool IsUnbroken => _unbroken >= UnbrokenAnalyses;

    /// <summary>The longer of two periods over the shorter.</summary>
    public static double Change(double periodS, double otherS) => Math.Max(periodS / otherS, otherS / periodS);

    /// <summary>Whether many of the last analyses felt a living pulse near the latest rate.</summary>
    /// <param name="breathes">Whether breathing shows someone there. If not, it takes more of them.</param>
    public bool HasLasted(bool breathes)
    {
        var agreeing = _faintPeriodsS.Where(periodS => Change(periodS, _latestS) < AgreeingRatio).Order().ToList();

        // The extremes are left out, as one misplaced beat shifts a machine's rate too.
        return agreeing.Count >= (breathes ? AgreeingAnalyses : AgreeingAlone)
            && agreeing[^2] > WanderRatio * agreeing[1];
    }

    /// <param name="periodS">NaN if the analysis found nothing.</param>
    public void Add(double periodS, bool isFaintPulse)
    {
        _unbroken = isFaintPulse && Change(periodS, _latestS) < UnbrokenRatio ? _unbroken + 1 : 0;
        _latestS = periodS;
        _faintPeriodsS.Enqueue(isFaintPulse ? periodS : double.NaN);
        if (_faintPeriodsS.Count > Kept)
        {
            _faintPeriodsS.Dequeue();
        }
    }
}
