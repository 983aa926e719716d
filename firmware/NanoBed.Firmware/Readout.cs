using NanoBed.Protocol;

namespace NanoBed.Firmware;

/// <summary>What the device knows now. Some stages write it; the display and the reports read it.</summary>
internal sealed class Readout
{
    public const int NoMat = -1;

    public VitalsReport Vitals { get; } = new();

    /// <summary>Counts the changes of <see cref="Vitals"/>, so that a reader can tell a new result.</summary>
    public int VitalsCount;

    /// <summary>When the period of <see cref="Vitals"/> ended.</summary>
    public long VitalsTimeUs;

    /// <summary>Whether a mat bears a person's weight: 1, 0 or <see cref="NoMat"/>.</summary>
    public int StaticLoad = NoMat;

    /// <summary>The host's local time at <see cref="MinuteHeardUs"/>; -1 until a host has said.</summary>
    public int MinuteOfDay = -1;

    public long MinuteHeardUs;
}
