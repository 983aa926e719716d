namespace NanoBed.VirtualBed.Sleepers;

/// <summary>A modelled person living through a scripted night. It knows the truth that methods are scored on.</summary>
internal sealed class Sleeper : IBedLoad
{
    // Breathing moves about 0.3% of the load on a real mat; the chest bears about half of that load.
    private const double BreathShareOfChest = 0.006;

    // Enough to clip the amplifier, as real movement does.
    private const double MovementVolts = 1.5;

    private readonly List<double> _stayStartsS;
    private readonly List<double> _movementStartsS;
    private readonly Dictionary<(int Stay, int Channels), PiezoCoupling[]> _couplings = [];
    private readonly Dictionary<(int Stay, int Rows, int Cols), BodyImage> _images = [];

    public Sleeper(SleeperProfile profile, NightScript script)
    {
        Profile = profile;
        Script = script;
        Breathing = new Breathing(profile, script);
        Heart = new Heart(profile, Breathing, script.DurationS);
        Movements = [.. script.Stays.Skip(1)
            .Select(stay => new Interval(stay.StartS, stay.StartS + NightScript.TransitionS))
            .Concat(script.Twitches)
            .OrderBy(movement => movement.StartS)];
        _stayStartsS = [.. script.Stays.Select(stay => stay.StartS)];
        _movementStartsS = [.. Movements.Select(movement => movement.StartS)];
    }

    public SleeperProfile Profile { get; }

    public NightScript Script { get; }

    public Breathing Breathing { get; }

    public Heart Heart { get; }

    /// <summary>Turns, exits, entries and twitches.</summary>
    public IReadOnlyList<Interval> Movements { get; }

    public Stay StayAt(double timeS) => Script.Stays[Locate(timeS).Stay];

    public void AddPiezoVolts(double timeS, Span<double> channels)
    {
        var (stay, arrived) = Locate(timeS);
        var now = Couplings(stay, channels.Length);
        var before = arrived < 1 ? Couplings(stay - 1, channels.Length) : now;
        var breath = Breathing.At(timeS) - 1;
        var (recoil, twin) = Heart.At(timeS);
        var (lurch, shake) = MovementAt(timeS);
        for (var i = 0; i < channels.Length; i++)
        {
            var movement = i % 2 == 0 ? lurch + shake : lurch - shake;
            channels[i] += (arrived * Felt(now[i], movement)) + ((1 - arrived) * Felt(before[i], movement));
        }

        double Felt(PiezoCoupling by, double movement) =>
            (by.Breath * breath) + (by.Recoil * recoil) + (by.Twin * twin) + (by.Movement * movement);
    }

    public void AddPressureKPa(double timeS, int rows, int cols, Span<double> cells)
    {
        var (stay, arrived) = Locate(timeS);
        var chest = (BreathShareOfChest * (Breathing.At(timeS) - 1)) + (0.05 * MovementAt(timeS).Lurch);
        AddImage(stay, arrived, cells);
        if (arrived < 1)
        {
            AddImage(stay - 1, 1 - arrived, cells);
        }

        void AddImage(int index, double share, Span<double> to)
        {
            // A resistive mat creeps up by about a tenth in the first minute of a load, and then ever more slowly.
            var gain = share * (1 + (0.04 * Math.Log(1 + (Math.Max(0, timeS - _stayStartsS[index]) / 5))));
            var image = Image(index, rows, cols);
            for (var cell = 0; cell < to.Length; cell++)
            {
                to[cell] += gain * (image.RestKPa[cell] + (chest * image.ChestKPa[cell]));
            }
        }
    }

    /// <summary>The stay at a time, and how far the body has arrived in it, from 0 to 1.</summary>
    private (int Stay, double Arrived) Locate(double timeS)
    {
        var stay = Math.Max(0, Cycles.IndexAt(_stayStartsS, timeS));
        return (stay, stay == 0 ? 1 : Math.Min(1, (timeS - _stayStartsS[stay]) / NightScript.TransitionS));
    }

    private (double Lurch, double Shake) MovementAt(double timeS)
    {
        var index = Cycles.IndexAt(_movementStartsS, timeS);
        if (index < 0 || timeS >= Movements[index].EndS)
        {
            return (0, 0);
        }

        var (startS, endS) = Movements[index];
        var volts = MovementVolts * Math.Sin(Math.PI * (timeS - startS) / (endS - startS));
        var phase = Math.Tau * timeS * (1 + (0.3 * Math.Sin(startS)));
        return (
            volts * (Math.Sin(0.43 * phase) + (0.7 * Math.Sin(1.19 * phase))),
            volts * ((0.6 * Math.Sin(2.71 * phase)) + (0.4 * Math.Sin(6.1 * phase))));
    }

    private PiezoCoupling[] Couplings(int stay, int channelCount)
    {
        if (!_couplings.TryGetValue((stay, channelCount), out var couplings))
        {
            var random = RandomExtensions.Seeded(Profile.Seed, purpose: 1_000_000 + stay);
            _couplings[(stay, channelCount)] = couplings =
                PiezoCoupling.For(Profile, Script.Stays[stay], channelCount, random);
        }

        return couplings;
    }

    private BodyImage Image(int stay, int rows, int cols)
    {
        if (!_images.TryGetValue((stay, rows, cols), out var image))
        {
            _images.Remove((stay - 2, rows, cols));
            var random = RandomExtensions.Seeded(Profile.Seed, purpose: 2_000_000 + stay);
            _images[(stay, rows, cols)] = image = new BodyImage(Profile, Script.Stays[stay], rows, cols, random);
        }

        return image;
    }
}
