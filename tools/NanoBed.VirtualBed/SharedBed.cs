namespace NanoBed.VirtualBed;

/// <summary>One load on the sensors, and a share of a neighbour's movement leaking through the mattress.</summary>
internal sealed class SharedBed(IBedLoad own, IBedLoad neighbour, double leakShare) : IBedLoad
{
    public void AddPiezoVolts(double timeS, Span<double> channels)
    {
        Span<double> leaked = stackalloc double[channels.Length];
        neighbour.AddPiezoVolts(timeS, leaked);
        own.AddPiezoVolts(timeS, channels);
        for (var i = 0; i < channels.Length; i++)
        {
            channels[i] += leakShare * leaked[i];
        }
    }

    public void AddPressureKPa(double timeS, int rows, int cols, Span<double> cells) =>
        own.AddPressureKPa(timeS, rows, cols, cells);
}
