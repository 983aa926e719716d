using NanoBed.Analysis.Events;
using NanoBed.Analysis.Vitals;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Bench.Vitals;

/// <summary>Rates and events for modelled sleepers who turn, twitch and get up. None was used in tuning.</summary>
internal static class SimulatedNights
{
    private const int Sleepers = 50;
    private const int FirstSeed = 5001;
    private const int WindowS = 60;
    private const int NightS = 1200;
    private const int MeanStayS = 500;
    private const int PauseSleepers = 24;
    private const int PausesPerHour = 15;

    public static void PrintRates()
    {
        var scores = new[] { RateMethodName.Auto, RateMethodName.Device }
            .ToDictionary(method => method, _ => (Heart: new Score(), Breathing: new Score()));
        for (var seed = FirstSeed; seed < FirstSeed + Sleepers; seed++)
        {
            var sleeper = new Sleeper(SleeperProfile.Varied(seed), NightScript.Varied(seed, NightS, MeanStayS));
            var signal = Signal.Simulate(sleeper, new Room(), Signal.BedChannels, NightS, seed);
            var absences = Absences(sleeper).ToList();
            foreach (var (method, (heart, breathing)) in scores)
            {
                var windows = signal.Rates(method, WindowS);
                foreach (var w in windows.Where(w => !absences.Any(a => a.Overlaps(w.StartS, w.EndS))))
                {
                    heart.Add(w.HeartBpm, sleeper.Heart.RateBpm(w.StartS, w.EndS));
                    breathing.Add(w.BreathsPerMinute, sleeper.Breathing.RateBpm(w.StartS, w.EndS));
                }
            }
        }

        MarkdownTable.Print(
            $"{Sleepers} simulated sleepers, {NightS / 60} minutes each, every {WindowS} s window spent in bed",
            ["Method", "Heart accuracy", "Worst", "Coverage", "Breathing accuracy", "Worst", "Coverage"],
            scores.Select(each => (string[])
                [each.Key.ToString().ToLowerInvariant(), .. Cells(each.Value.Heart), .. Cells(each.Value.Breathing)]));

        static string[] Cells(Score score) => [score.Accuracy, score.WorstError, score.Coverage];
    }

    public static void PrintEvents()
    {
        var rows = new List<string[]>();
        foreach (var channels in (int[])[Signal.BedChannels, 1])
        {
            var counts = Enum.GetValues<BedEventKind>().ToDictionary(kind => kind, _ => (True: 0, Found: 0, False: 0));
            for (var seed = FirstSeed; seed < FirstSeed + PauseSleepers; seed++)
            {
                var script = NightScript.Varied(seed, NightS, MeanStayS, PausesPerHour);
                var sleeper = new Sleeper(SleeperProfile.Varied(seed), script);
                var events = Signal.Simulate(sleeper, new Room(), channels, NightS, seed).Watch().Events;
                foreach (var kind in Enum.GetValues<BedEventKind>())
                {
                    var (truths, found) = (Truths(sleeper, kind).ToList(), events.FindAll(e => e.Kind == kind));
                    counts[kind] = (
                        counts[kind].True + truths.Count,
                        counts[kind].Found + truths.Count(t => found.Exists(e => t.Overlaps(e.StartS, e.EndS))),
                        counts[kind].False + found.Count(e => !truths.Exists(t => t.Overlaps(e.StartS, e.EndS))));
                }
            }

            rows.AddRange(counts.Select(each => (string[])
            [
                $"{channels}", each.Key.ToString().ToLowerInvariant(), $"{each.Value.Found} of {each.Value.True}",
                $"{each.Value.False}",
            ]));
        }

        MarkdownTable.Print(
            $"Events of {PauseSleepers} simulated sleepers, {PauseSleepers * NightS / 3600} h in all",
            ["Channels", "Event", "Found", "False"],
            rows);
    }

    private static IEnumerable<Interval> Truths(Sleeper sleeper, BedEventKind kind) => kind switch
    {
        BedEventKind.Empty => Absences(sleeper),
        BedEventKind.Movement => sleeper.Movements,
        BedEventKind.Pause => sleeper.Breathing.Pauses,
        _ => sleeper.Script.Stays.Zip(sleeper.Script.Stays.Skip(1))
            .Where(pair => pair.First.Posture != LyingPosture.Empty && pair.Second.Posture != LyingPosture.Empty)
            .Select(pair => new Interval(pair.Second.StartS, pair.Second.StartS + NightScript.TransitionS)),
    };

    private static IEnumerable<Interval> Absences(Sleeper sleeper) => sleeper.Script.Stays
        .Zip(sleeper.Script.Stays.Skip(1).Select(next => next.StartS).Append(NightS))
        .Where(pair => pair.First.Posture == LyingPosture.Empty)
        .Select(pair => new Interval(pair.First.StartS, pair.Second + NightScript.TransitionS));
}
