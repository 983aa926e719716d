using NanoBed.DeviceApi;
using NanoBed.Firmware;
using NanoBed.Protocol;

namespace NanoBed.Checker.Tests.Acquisition;

/// <summary>Runs the firmware with a handshake, every sampling pattern and a stall. It runs on nanoCLR too.</summary>
internal static class Script
{
    private const int LengthS = 85;
    private const int SoundLengthS = 20;
    private const int ReconfigureEveryS = 8;
    private const int WholeMatAgainAtS = 36;
    private const int StallAtS = 5;
    private const int StallUs = 35_000;

    /// <summary>Returns a CRC of the display's bytes, a space, and the host's bytes in Base64.</summary>
    public static string Run(Setup setup)
    {
        byte[] key = [0x80, 1, 0x92, 3, 0xA4, 5, 0xB6, 0xF7, 0xC8, 9, 0xDA, 11, 0xEC, 13, 0xFE, 0xFF];
        HostAddress[] hosts = setup == Setup.PiezosOnNetwork ? [new HostAddress("scripted", 1)] : [];
        var host = new ScriptedHost(key);
        var bus = new ScriptedBus();
        var bed = new ScriptedBed(host, bus);
        var board = setup == Setup.ProximityOnSerial ? ScriptedBed.ProximityBoard
            : setup == Setup.SoundOnSerial ? ScriptedBed.SoundBoard
            : ScriptedBed.PiezoBoard;
        VirtualHardware.Current = bed;
        var identity = new DeviceIdentity(-0x0123_4567_89AB_CDEF, key, hosts);
        var monitor = new BedMonitor(board, new ScriptedPlatform(bed, host, identity));

        var hasSound = setup == Setup.SoundOnSerial;
        host.Challenge();
        for (var second = 1; second <= (hasSound ? SoundLengthS : LengthS); second++)
        {
            for (var tick = 0; tick < Tick.RateHz; tick++)
            {
                monitor.RunTick();
            }

            host.Acknowledge();
            bed.NowUs += second == StallAtS + (hasSound ? ReconfigureEveryS : 0) ? StallUs : 0;
            var pattern = second / ReconfigureEveryS;
            if (second % ReconfigureEveryS == 0 && pattern <= (int)SamplingPattern.Listed)
            {
                var settings = board.DefaultSettings();
                if (pattern == (int)SamplingPattern.Listed)
                {
                    settings.MatSites = [0, 31, 9, 12, 17, 3, 31, 30];
                }
                else
                {
                    settings[Setting.MatPattern] = pattern;
                }

                settings[Setting.SoundPoints] *= pattern;
                settings[Setting.Microphone] = hasSound ? 1 : 0;
                host.Configure(second, settings);
            }
            else if (second == WholeMatAgainAtS)
            {
                host.Configure(second, board.DefaultSettings());
            }
        }

        return bus.DisplayCrc + " " + host.HeardAsBase64();
    }
}
