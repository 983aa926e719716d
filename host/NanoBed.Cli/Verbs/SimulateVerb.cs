using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Cli.Simulating;
using NanoBed.Formats;
using NanoBed.Formats.Devices;
using NanoBed.Formats.Recordings;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Cli.Verbs;

internal sealed class SimulateVerb : IVerb
{
    private const double MostSeconds = 31 * 24 * 3600;

    // The night goes on while the last packets leave the device.
    private const double RunOutS = 60;

    private readonly Option<double> _seconds = new Option<double>("--seconds")
    {
        Description = "How long a time to simulate.",
        HelpName = "N",
        Required = true,
    }.InRange(1, MostSeconds);

    private readonly Option<string> _connect = new("--connect")
    {
        Description = "Stream to the devices' port of a service, in place of --out. Needs --device.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> _device = new("--device")
    {
        Description = "The device file whose key to use, from 'nanobed add-device' or the page.",
        HelpName = "FILE.json",
    };

    private readonly Option<bool> _paced = new("--real-time") { Description = "Stream at the pace of a real device." };

    public Command Build()
    {
        var command = new Command("simulate", "Runs the firmware on the virtual bed.") { _seconds }
            .WithExample("nanobed simulate --seconds 600 --seed 7 --out night.nbr");
        var output = new OutputFlag(command, "The recording to write.");
        var scenario = new Scenario(command);
        Array.ForEach<Option>([_connect, _device, _paced], command.Add);
        command.SetAction(parse =>
        {
            var durationS = parse.GetValue(_seconds);
            var streams = (parse.GetValue(_connect) ?? parse.GetValue(_device)) is not null;
            if (streams == output.Path(parse) is not null)
            {
                throw new UsageException("Give either --out X.nbr, or --connect HOST:PORT with --device FILE.json.");
            }

            var options = scenario.Options(parse, durationS + RunOutS);
            if (streams)
            {
                Stream(parse, options, durationS);
            }
            else
            {
                using var file = output.Open(parse);
                Record(options, durationS, new RecordingWriter(file.Stream));
                file.Commit();
            }

            SayTruth(options.Load as Sleeper, durationS);
        });
        return command;
    }

    private static void Record(RigOptions options, double durationS, RecordingWriter recording)
    {
        using var rig = new BedRig(options);
        long? endUs = null;
        foreach (var packet in rig.Packets(durationS + RunOutS))
        {
            endUs ??= packet.TimeUs + (long)(durationS * 1e6);
            if (packet.TimeUs >= endUs)
            {
                break;
            }

            recording.Write(packet);
            Terminal.Progress("simulate", rig.Clock.NowS / durationS);
        }
    }

    private static void SayTruth(Sleeper? sleeper, double durationS)
    {
        if (sleeper is not null && sleeper.StayAt(0).Posture != LyingPosture.Empty)
        {
            Terminal.Say($"The simulated sleeper had {sleeper.Heart.RateBpm(0, durationS):F1} beats and "
                + $"{sleeper.Breathing.RateBpm(0, durationS):F1} breaths a minute, on average.");
        }
    }

    private void Stream(ParseResult parse, RigOptions options, double durationS)
    {
        var device = DeviceFile.Read(parse.GetValue(_device) ?? throw new UsageException(
            "A service refuses unknown devices. Make a file with 'nanobed add-device', and give it as --device."));
        device = parse.GetValue(_connect) is { } host ? device with { Hosts = [host] } : device;
        if (device.Hosts.Count == 0)
        {
            throw new UsageException("The device file names no host. Give --connect HOST:PORT.");
        }

        using var rig = new BedRig(options with { Identity = device.ToIdentity(), HasRandomBootIds = true });
        if (!new LiveRun(rig)
            .Until(durationS, parse.GetValue(_paced), nowS => Terminal.Progress("simulate", nowS / durationS)))
        {
            throw new InputException(
                $"No service at {string.Join(" or ", device.Hosts)} took the packets. Check that this is its port for "
                + "devices, not the page's, and that the device file came from that service; its log names a refusal.");
        }
    }
}
