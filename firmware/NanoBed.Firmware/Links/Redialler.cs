namespace NanoBed.Firmware.Links;

/// <summary>Decides when to connect again, with back-off, and when a host that has gone quiet is given up.</summary>
internal sealed class Redialler(Transport transport, uint bootId)
{
    public const int SilenceLimitUs = 10_000_000;
    private const int FirstWaitUs = 250_000;

    // Short, because the buffer has to hold the outage and this wait together.
    private const int LongestWaitUs = 4_000_000;

    // Devices that lost the same host do not all come back in the same instant.
    private readonly int _staggerUs = (int)(bootId >> 14);
    private int _waitUs = FirstWaitUs;
    private long _dueUs;
    private bool _wasDown = true;

    /// <summary>The host has proved itself, or answered again.</summary>
    public void Heard(long nowUs)
    {
        _dueUs = nowUs + SilenceLimitUs;
        _waitUs = FirstWaitUs;
    }

    /// <summary>Moves the connection along. False while there is none.</summary>
    public bool IsUp(long nowUs)
    {
        var state = transport.State;
        if (state == TransportState.Up && (nowUs < _dueUs || transport.IsWired))
        {
            return true;
        }

        if (state == TransportState.Connecting)
        {
            _dueUs = nowUs + SilenceLimitUs;
        }
        else if (state == TransportState.Up)
        {
            transport.Disconnect();
        }
        else if (!_wasDown)
        {
            _wasDown = true;
            _dueUs = nowUs + _waitUs + _staggerUs;
            _waitUs = _waitUs < LongestWaitUs ? 2 * _waitUs : _waitUs;
        }
        else if (nowUs >= _dueUs)
        {
            _wasDown = false;
            _dueUs = nowUs + SilenceLimitUs;
            transport.Connect();
        }

        return false;
    }
}
