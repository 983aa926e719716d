using NanoBed.Formats.Timing;
using NanoBed.Protocol;

namespace NanoBed.Formats.Recordings;

/// <summary>The packets of one type, on a time line that starts at the first and runs on through reboots.</summary>
internal sealed class PacketTrack : IDisposable
{
    public const string NoPackets = "the recording holds no whole packet.";
    private const double MicrosecondsPerS = 1e6;

    private readonly Stream _stream;
    private readonly InputContext _context;
    private readonly RecordingReader _reader;
    private (uint Sequence, long TimeUs)? _previous;
    private long? _lastUs;
    private long _originUs;
    private bool _rebooted;
    private bool _ended;

    public PacketTrack(Stream stream, InputContext context)
    {
        (_stream, _context) = (stream, context);
        try
        {
            _reader = new RecordingReader(stream);
        }
        catch (InputException error)
        {
            throw context.Error(error.Message, error);
        }
    }

    /// <summary>Sees the packets of every type.</summary>
    public Action<Packet>? Observer { get; init; }

    /// <summary>What the device last said of itself.</summary>
    public DeviceInfo? Device { get; private set; }

    public bool HasPackets => _previous is not null;

    /// <summary>Of the last packet returned.</summary>
    public double TimeS { get; private set; }

    /// <summary>Whether packets of any type went missing just before the last one returned.</summary>
    public bool FollowsLoss { get; private set; }

    /// <summary>How long the last packet lasts, so that a gap after a reboot starts where it ends.</summary>
    public double DurationS { get; set; }

    public Packet? Next(PacketType type)
    {
        FollowsLoss = false;
        while (_reader.Next() is { } packet)
        {
            if (_previous == (packet.Sequence, packet.TimeUs))
            {
                continue;
            }

            var step = _previous is var (sequence, _) ? unchecked((int)(packet.Sequence - sequence)) : 1;
            FollowsLoss |= step != 1;
            _rebooted |= step <= 0;
            _previous = (packet.Sequence, packet.TimeUs);
            if (packet.Type == PacketType.Device && DeviceInfo.Read(packet) is { } device)
            {
                _rebooted |= Device is not null && Device.BootId != device.BootId;
                Device = device;
            }

            Observer?.Invoke(packet);
            if (packet.Type == type)
            {
                Place(packet.TimeUs);
                return packet;
            }
        }

        if (!_ended && _reader.SkippedBytes > 0)
        {
            _context.Warn($"{_reader.SkippedBytes} bytes belong to no whole packet: it is damaged or cut short there.");
        }

        _ended = true;
        return null;
    }

    /// <summary>The next packet of a type that can be read, passing over those that cannot; null at the end.</summary>
    public T? Next<T>(PacketType type, Func<Packet, T?> read)
        where T : class
    {
        while (Next(type) is { } packet)
        {
            if (read(packet) is { } message)
            {
                return message;
            }
        }

        return null;
    }

    public void Dispose() => _stream.Dispose();

    private void Place(long timeUs)
    {
        if (_lastUs is null)
        {
            _originUs = timeUs;
        }
        else if (_rebooted || timeUs < _lastUs)
        {
            _context.Warn($"the device restarted at {TimeS + DurationS:0.###} s. What follows comes after a gap whose "
                + "true length is unknown.");
            var resumeS = TimeS + DurationS + Math.Max(Timeline.RestartGapS, DurationS);
            _originUs = timeUs - (long)Math.Round(resumeS * MicrosecondsPerS);
        }

        (_lastUs, _rebooted) = (timeUs, false);
        TimeS = (timeUs - _originUs) / MicrosecondsPerS;
    }
}
