namespace NanoBed.VirtualBed.Circuits;

/// <summary>The converter's transfer function: 12 bits over the supply, clipping at both ends.</summary>
internal static class Adc12
{
    public const double SupplyVolts = 3.3;
    public const int MaxCount = 4095;

    public static int Count(double volts) =>
        (int)Math.Clamp(Math.Round(volts / SupplyVolts * MaxCount), 0, MaxCount);
}
