using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Formats;
using NanoBed.Formats.Devices;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Cli.Simulating;

/// <summary>The flags that say what lies on the virtual bed, and how its device is set.</summary>
internal sealed class Scenario
{
    private readonly Option<int> _seed = new("--seed")
    {
        Description = "Chooses the sleeper, the night and the noise.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<string> _night = new Option<string>("--night")
    {
        Description = "varied has turns, exits and twitches; restless has many, and pauses in breathing.",
        DefaultValueFactory = _ => "varied",
    }.AcceptOnlyFromAmong("varied", "restless", "still", "empty");

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "A setting of the device, such as matPoints=1024. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<string> _piezo = new("--piezo")
    {
        Description = "Lay this real signal on the piezos, in place of a modelled sleeper.",
        HelpName = "SIGNAL",
    };

    private readonly Option<string> _mat = new("--mat")
    {
        Description = "Lay these real frames on the mat, in place of a modelled sleeper.",
        HelpName = "FRAMES",
    };

    private readonly Option<double?> _rate = new Option<double?>("--rate")
    {
        Description = "The rate of --piezo, or else of --mat, if the file does not say.",
        HelpName = "HZ",
    }.InRange(Limits.MinRateHz, Limits.MaxRateHz);

    private readonly Option<string> _shape = new("--shape")
    {
        Description = "The size of --mat's frames, if the file does not say.",
        HelpName = "ROWSxCOLS",
    };

    public Scenario(Command command) =>
        Array.ForEach<Option>([_seed, _night, _set, _piezo, _mat, _rate, _shape], command.Add);

    public RigOptions Options(ParseResult parse, double durationS)
    {
        var settings = RigOptions.FullBoard.DefaultSettings();
        var seed = parse.GetValue(_seed);
        IBedLoad load = (parse.GetValue(_piezo) ?? parse.GetValue(_mat)) is null
            ? new Sleeper(SleeperProfile.Varied(seed), Script(parse.GetValue(_night), seed, durationS))
            : Recorded(parse, settings);
        settings = SettingsText.Apply(settings, parse.GetValue(_set) ?? []);
        foreach (var setting in Enum.GetValues<Setting>()
            .Where(setting => !RigOptions.FullBoard.Allows(settings, setting)))
        {
            throw new InputException(
                $"The virtual board has no wiring for {SettingsText.KeyOf(setting)}={settings[setting]}.");
        }

        return new RigOptions(load, seed) { Settings = settings };
    }

    private static NightScript Script(string? night, int seed, double durationS) => night switch
    {
        "still" => NightScript.Still(durationS),
        "empty" => NightScript.Still(durationS, LyingPosture.Empty),
        "restless" => NightScript.Varied(seed, durationS, meanStayS: 300, pausesPerHour: 12),
        _ => NightScript.Varied(seed, durationS),
    };

    /// <summary>A sensor that has no recording is switched off, since it would say that the bed is empty.</summary>
    private RecordedLoad Recorded(ParseResult parse, DeviceSettings settings)
    {
        var load = new RecordedLoad();
        var options = new InputOptions { RateHz = parse.GetValue(_rate), Warn = Terminal.Warn };
        (settings[Setting.Piezos], var points, settings[Setting.MatPoints]) = (0, settings[Setting.MatPoints], 0);
        if (parse.GetValue(_piezo) is { } signalPath)
        {
            using var signal = Inputs.OpenSignal(signalPath, options);
            load.SetSignal(signal.ReadAll(), signal.RateHz);
            settings[Setting.Piezos] = 1;
            options = options with { RateHz = null };
        }

        if (parse.GetValue(_mat) is { } framesPath)
        {
            var shape = parse.GetValue(_shape) is { } text
                ? FrameShape.Parse(text) ?? throw new UsageException("--shape takes ROWSxCOLS, such as 64x32.")
                : (FrameShape?)null;
            using var frames = Inputs.OpenFrames(framesPath, options with { Shape = shape });
            load.SetFrames(frames.ReadAll(), frames.RateHz, frames.Cols);
            (settings[Setting.MatRows], settings[Setting.MatCols]) = (frames.Rows, frames.Cols);
            settings[Setting.MatPoints] = Math.Min(points, frames.Rows * frames.Cols);
        }

        return load;
    }
}
