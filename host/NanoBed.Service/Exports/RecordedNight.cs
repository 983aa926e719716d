using System.IO.Compression;
using NanoBed.Formats;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;
using NanoBed.Service.Live;
using NanoBed.Service.Nights;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Exports;

/// <summary>Makes a night of a recording, by the analysis that the live service runs.</summary>
internal sealed class RecordedNight(string path)
{
    public const string BedId = "recording";
    private const long SecondUs = 1_000_000;

    // A longer leap of the device's clock is no outage, and would swell an export with nothing.
    private const long LongestLeapUs = 24 * 3600 * SecondUs;

    // Midnight, so that a clock time reads as the time since the start.
    private static readonly DateTimeOffset UnknownStart = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<Epoch> _epochs = [];
    private readonly List<TimelineEvent> _events = [];
    private readonly List<Gap> _gaps = [];
    private long _skippedBytes;

    /// <summary>When the first packet was made, in place of what the recording says.</summary>
    public DateTimeOffset? Start { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    public Action<double> Progress { get; init; } = _ => { };

    public NightSource Analyse(TimeZoneInfo zone)
    {
        DateTimeOffset? known;
        using (var file = File.OpenRead(path))
        {
            known = Start ?? Open(file).StartedAt;
        }

        if (known is { Year: < 1971 or > 9000 })
        {
            throw new InputException($"{path} cannot have begun in the year {known.Value.Year}. Check --start.");
        }

        (var start, zone) = known is null ? (UnknownStart, TimeZoneInfo.Utc) : (known.Value, zone);
        var (end, isSimulated) = Run(start);

        // Two boots can each end the epoch in which the restart fell.
        List<Epoch> epochs = [.. _epochs.DistinctBy(epoch => epoch.Start)];
        List<TimelineEvent> events = [.. _events.OrderBy(item => item.Start)];
        var night = new Night(
            BedId,
            Path.GetFileName(path),
            isSimulated,
            zone.Id,
            new Stretch(start, end),
            NightMaths.Summarise(NightSpan.Holding(start, zone).Date, epochs, events),
            epochs,
            events,
            NightMaths.Exits(epochs),
            _gaps,
            Alerts: [],
            NightMaths.Load(epochs));
        return new NightSource(night, zone, _ => Packets(start).ToAsyncEnumerable()) { HasClock = known is not null };
    }

    private (DateTimeOffset End, bool IsSimulated) Run(DateTimeOffset start)
    {
        var (analysis, isSimulated) = (new BootAnalysis(), false);
        (uint Boot, uint Sequence, DateTimeOffset Time)? last = null;
        foreach (var timed in Packets(start))
        {
            var (packet, time) = (timed.Packet, UnixTime.FromUs(timed.UnixUs));
            if (timed.Boot != last?.Boot)
            {
                analysis.Finish();
                analysis = new BootAnalysis { AnchorUs = timed.AnchorUs };
                analysis.EpochEnded += _epochs.Add;
                analysis.EventFound += _events.Add;
            }
            else if (packet.Sequence - last.Value.Sequence - 1 is > 0 and var missing)
            {
                var from = last.Value.Time < time ? last.Value.Time : time;
                _gaps.Add(new Gap(timed.Boot, last.Value.Sequence + 1, missing, from, time, GapCause.Lost));
            }

            analysis.Take(packet);
            isSimulated |= analysis.Device?.IsSimulated == true;
            last = (timed.Boot, packet.Sequence, time);
        }

        var (restarts, _, end) = last ?? throw new InputException($"{path}: {PacketTrack.NoPackets}");
        analysis.Take(Tick(analysis.NowUs + SecondUs));
        analysis.Finish();
        if (restarts > 0)
        {
            Warn($"{path}: the device restarted {restarts} time(s). A recording does not say for how long it was off, "
                + "so later times may be too early.");
        }

        if (_skippedBytes > 0)
        {
            Warn($"{path}: {_skippedBytes} bytes belong to no whole packet: it is damaged or cut short there.");
        }

        return (end, isSimulated);
    }

    /// <summary>A packet that only moves time on, so that a recording of whole epochs keeps its last one.</summary>
    private static Packet Tick(long timeUs)
    {
        var packet = new PacketWriter(0);
        packet.Begin(default, timeUs);
        return new Packet(packet.ToArray(), 0);
    }

    private IEnumerable<TimedPacket> Packets(DateTimeOffset start)
    {
        using var file = File.OpenRead(path);
        var reader = Open(file);
        var (boot, anchorUs, bootId) = (0u, 0L, (uint?)null);
        (uint Sequence, long TimeUs)? last = null;
        while (reader.Next() is { } packet)
        {
            if (packet.Type >= PacketType.Challenge || last == (packet.Sequence, packet.TimeUs))
            {
                continue;
            }

            var statedId = DeviceInfo.Read(packet)?.BootId;
            if (last is not var (sequence, timeUs))
            {
                anchorUs = UnixTime.ToUs(start) - packet.TimeUs;
            }
            else if (packet.Sequence <= sequence
                || Math.Abs(packet.TimeUs - timeUs) > LongestLeapUs
                || (statedId is not null && bootId is not null && statedId != bootId))
            {
                (boot, anchorUs, bootId) = (boot + 1, anchorUs + timeUs + SecondUs - packet.TimeUs, null);
            }

            (last, bootId) = ((packet.Sequence, packet.TimeUs), statedId ?? bootId);
            Progress((double)file.Position / file.Length);
            yield return new TimedPacket(packet, boot, anchorUs);
        }

        _skippedBytes = reader.SkippedBytes;
    }

    private RecordingReader Open(FileStream file)
    {
        if (!file.CanSeek)
        {
            throw new InputException($"{path} is a pipe, and an export reads its recording twice. Save it first.");
        }

        Span<byte> head = stackalloc byte[2];
        var isPacked = Formats.Streams.GunzipStream.Recognises(head[..file.Read(head)]);
        file.Position = 0;
        try
        {
            return new RecordingReader(isPacked ? new GZipStream(file, CompressionMode.Decompress) : file);
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }
}
