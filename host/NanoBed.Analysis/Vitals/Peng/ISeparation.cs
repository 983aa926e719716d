namespace NanoBed.Analysis.Vitals.Peng;

/// <summary>One of Peng's three ways of parting a period of signal, at 100 Hz, into breathing and heartbeat.</summary>
internal interface ISeparation
{
    /// <summary>Whether a period depends on the ones before, so that each 10 s update has to be run.</summary>
    bool Remembers { get; }

    (double[] Breathing, double[] Heart) Separate(double[] signal);
}
