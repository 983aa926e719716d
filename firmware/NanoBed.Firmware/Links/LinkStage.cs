using NanoBed.Firmware.Reports;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Links;

/// <summary>Gives each tick to the reporter or to the uplink, never to both, which keeps the longest tick short.</summary>
internal sealed class LinkStage(Reporter reporter, Uplink uplink) : Stage(StageId.Link)
{
    private int _welcomes;

    /// <summary>A request to change the settings, which the loop takes between ticks.</summary>
    public Packet? Request;

    public override bool Configure(DeviceSettings settings) => true;

    public override void Run(long tickUs)
    {
        if (reporter.Step(tickUs))
        {
            return;
        }

        Request = uplink.Run(tickUs);
        if (_welcomes != uplink.Welcomes)
        {
            _welcomes = uplink.Welcomes;
            reporter.AnnounceSettings();
        }
    }
}
