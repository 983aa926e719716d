namespace NanoBed.Checker.Tests.Acquisition;

/// <summary>A run's sensors and link. All but sound have a display, and piezos come with the resistive mat.</summary>
public enum Setup
{
    PiezosOnSerial,
    PiezosOnNetwork,
    ProximityOnSerial,
    SoundOnSerial,
}
