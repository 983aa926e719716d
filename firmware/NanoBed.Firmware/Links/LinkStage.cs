using NanoBed.Firmware.Reports;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Links;

/// <summary>
/// Gives a tick to the reporter or to the uplink, never to both, which keeps the longest tick short. With nothing to
/// do it rests until the next packet is posted, or for a few ticks.
/// </summary>
internal sealed class LinkStage(Reporter reporter, Uplink uplink, Outbox outbox) : Stage(StageId.Link)
{
    private const int RestTicks = 9;
    private const int ReportEveryUs = 250_000;

    private int _welcomes;
    private int _restLeft;
    private long _reportUs;
    private bool _isReporting = true;
    private bool _hasYielded;

    /// <summary>A request to change the settings, which the loop takes between ticks.</summary>
    public Packet? Request;

    public override bool Configure(DeviceSettings settings) => true;

    public override void Run(long tickUs)
    {
        if (outbox.HasNews && !_hasYielded)
        {
            // Posting has made this tick long already, and beginning another packet will make the next one so.
            outbox.HasNews = false;
            _hasYielded = true;
            _restLeft = 1;
        }
        else if (--_restLeft < 0)
        {
            Work(tickUs);
        }
    }

    private void Work(long tickUs)
    {
        _hasYielded = false;
        _restLeft = 0;
        if (_isReporting && (_isReporting = reporter.Step(tickUs)))
        {
            return;
        }

        Request = uplink.Run(tickUs);
        if (_welcomes != uplink.Welcomes)
        {
            _welcomes = uplink.Welcomes;
            reporter.AnnounceSettings();
        }

        // Even behind a long backlog the reporter gets its turn.
        _restLeft = uplink.IsBusy ? 0 : RestTicks;
        _isReporting = tickUs >= _reportUs;
        _reportUs = _isReporting ? tickUs + ReportEveryUs : _reportUs;
    }
}
