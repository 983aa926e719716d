namespace NanoBed.Firmware.Links;

internal enum TransportState
{
    Down,
    Connecting,
    Up,
}

/// <summary>A byte stream to the host. No call may block or throw: a failure takes it <c>Down</c>.</summary>
internal abstract class Transport(bool isWired)
{
    /// <summary>A field, because it is read in every tick and a property costs an interpreted call.</summary>
    public TransportState State;

    /// <summary>A cable needs no proof of who is at its other end, and works with a host that only listens.</summary>
    public bool IsWired { get; } = isWired;

    /// <summary>Starts an attempt, which ends in <c>Up</c> or <c>Down</c>. Each attempt takes the next host.</summary>
    public abstract void Connect();

    public abstract void Disconnect();

    /// <summary>Returns how many bytes it took, which may be none.</summary>
    public abstract int Write(byte[] data, int offset, int count);

    /// <summary>Returns how many bytes were waiting, which may be none.</summary>
    public abstract int Read(byte[] buffer);
}
