using NanoBed.Firmware.Links;

namespace NanoBed.VirtualBed.Links;

/// <summary>The far end of one virtual connection. It is given the device's bytes as they are written.</summary>
internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>A network link in virtual time, with outages and stalls on demand.</summary>
/// <param name="accept">Called for each connection with a way to answer; returns where the device's bytes go.</param>
internal sealed class VirtualNetwork(Func<ByteSink, ByteSink> accept) : Transport(isWired: false)
{
    private readonly Queue<byte> _toDevice = new();
    private ByteSink? _toHost;

    /// <summary>While set, the connection is gone and no new one succeeds.</summary>
    public bool IsOut
    {
        get;
        set
        {
            field = value;
            State = value ? TransportState.Down : State;
        }
    }

    /// <summary>While set, the connection stands but no byte moves, as with a host that hangs.</summary>
    public bool IsStalled { get; set; }

    public int Attempts { get; private set; }

    public override void Connect()
    {
        var attempt = ++Attempts;
        _toDevice.Clear();
        if (!IsOut)
        {
            State = TransportState.Up;
            _toHost = accept(bytes => Answer(attempt, bytes));
        }
    }

    public override void Disconnect() => State = TransportState.Down;

    public override int Write(byte[] data, int offset, int count)
    {
        if (IsStalled || State != TransportState.Up)
        {
            return 0;
        }

        _toHost!(data.AsSpan(offset, count));
        return count;
    }

    public override int Read(byte[] buffer)
    {
        var count = 0;
        while (!IsStalled && count < buffer.Length && _toDevice.TryDequeue(out buffer[count]))
        {
            count++;
        }

        return count;
    }

    private void Answer(int attempt, ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; attempt == Attempts && i < bytes.Length; i++)
        {
            _toDevice.Enqueue(bytes[i]);
        }
    }
}
