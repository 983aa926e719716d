using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Reports;

/// <summary>Gathers what the status packet says, so that the first person with a board sees its real timing.</summary>
internal sealed class Health(Platform platform, Outbox outbox)
{
    /// <summary>The ticks since the last report in which the stages were timed.</summary>
    public int TimedTicks { get; set; }

    public StatusReport Report { get; } = new();

    /// <summary>The stages that run under the settings in force.</summary>
    public Stage[] Stages { get; set; } = new Stage[0];

    /// <summary>Fills in the report, and starts the stages' times afresh.</summary>
    public void Measure()
    {
        var report = Report;
        report.SignalDbm = platform.SignalDbm();
        report.FreeMemoryBytes = platform.FreeMemoryBytes();
        report.DroppedPackets = outbox.DroppedPackets;
        System.Array.Clear(report.MeanUs, 0, StatusReport.StageCount);
        System.Array.Clear(report.WorstUs, 0, StatusReport.StageCount);
        foreach (var stage in Stages)
        {
            report.MeanUs[(int)stage.Id] = TimedTicks > 0 ? stage.SpentUs / TimedTicks : 0;
            report.WorstUs[(int)stage.Id] = stage.WorstUs;
            stage.SpentUs = stage.WorstUs = 0;
        }

        TimedTicks = 0;
    }
}
