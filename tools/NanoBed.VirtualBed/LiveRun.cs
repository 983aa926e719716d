using System.Diagnostics;

namespace NanoBed.VirtualBed;

/// <summary>Runs a virtual bed against a real host, whose time cannot be made to pass faster.</summary>
internal sealed class LiveRun(BedRig rig)
{
    // Less than the silence after which a device gives its host up, and more than the host takes to acknowledge.
    private const long MostAheadUs = 7_000_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private long _stamp = Stopwatch.GetTimestamp();
    private long _pacedFromUs = rig.Clock.NowUs;

    /// <summary>Sends the backlog with the bed's time held still, as no real device could.</summary>
    public void Drain(CancellationToken stop)
    {
        var (outbox, uplink) = (rig.Firmware.Outbox, rig.Firmware.Uplink);
        while ((!uplink.IsStreaming || outbox.HasWork)
            && Stopwatch.GetElapsedTime(_stamp) < Patience
            && !stop.IsCancellationRequested)
        {
            uplink.Run(rig.Clock.NowUs);
            Thread.Sleep(uplink.IsBusy ? 0 : 1);
        }
    }

    /// <summary>At the pace of the wall clock, until cancelled.</summary>
    public void InRealTime(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            Tick(isPaced: true);
        }
    }

    /// <summary>Runs until the host has acknowledged everything up to a time.</summary>
    /// <param name="endS">In the bed's time.</param>
    /// <param name="isPaced">False to go as fast as the host takes it.</param>
    /// <param name="progress">Given the bed's time now and then.</param>
    /// <returns>False if the host stayed away.</returns>
    public bool Until(double endS, bool isPaced, Action<double> progress)
    {
        var heard = Stopwatch.StartNew();
        var (outbox, uplink) = (rig.Firmware.Outbox, rig.Firmware.Uplink);
        while (rig.Clock.NowS < endS || outbox.OldestTimeUs < endS * 1e6)
        {
            var hasRoom = uplink.IsStreaming && outbox.OldestTimeUs > rig.Clock.NowUs - MostAheadUs;
            if (hasRoom)
            {
                heard.Restart();
            }
            else if (heard.Elapsed > Patience)
            {
                return false;
            }

            Tick(isPaced || !hasRoom);
            progress(rig.Clock.NowS);
        }

        return true;
    }

    private void Tick(bool isPaced)
    {
        var ahead = TimeSpan.FromMicroseconds(rig.Clock.NowUs - _pacedFromUs) - Stopwatch.GetElapsedTime(_stamp);
        if (!isPaced)
        {
            (_stamp, _pacedFromUs) = (Stopwatch.GetTimestamp(), rig.Clock.NowUs);
        }
        else if (ahead > TimeSpan.Zero)
        {
            Thread.Sleep(ahead);
        }

        rig.Firmware.RunTick();
    }
}
