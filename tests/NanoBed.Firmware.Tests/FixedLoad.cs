using NanoBed.VirtualBed;

namespace NanoBed.Firmware.Tests;

/// <summary>A load given by formulas, so that each sensor's true value is known.</summary>
internal sealed class FixedLoad : IBedLoad
{
    public Func<double, int, double> PiezoVolts { get; init; } = (_, _) => 0;

    public Func<int, int, double> PressureKPa { get; set; } = (_, _) => 0;

    public void AddPiezoVolts(double timeS, Span<double> channels)
    {
        for (var i = 0; i < channels.Length; i++)
        {
            channels[i] += PiezoVolts(timeS, i);
        }
    }

    public void AddPressureKPa(double timeS, int rows, int cols, Span<double> cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] += PressureKPa(i / cols, i % cols);
        }
    }
}
