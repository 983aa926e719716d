namespace NanoBed.VirtualBed.Board;

/// <summary>
/// What native calls cost. The defaults are the slower of the published timings for an ESP32; the ADC's is that of the
/// similar DAC call. The interpreter's own work is not in them: the instruction counter measures that.
/// </summary>
internal sealed record CallCosts(int ToggleUs = 19, int WriteUs = 330, int AdcReadUs = 200, int ClockUs = 19)
{
    /// <summary>An I2C transfer, besides its time on the wire. The only published figure is an STM32F429's.</summary>
    public int I2cCallUs { get; init; } = 228;
}
