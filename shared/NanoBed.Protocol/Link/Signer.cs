namespace NanoBed.Protocol;

/// <summary>
/// Computes the tags of one connection. Each covers both ends' nonces and the packet from its version up to the tag,
/// so it proves the key without showing it, and is worth nothing on another connection.
/// </summary>
internal sealed class Signer(byte[] key)
{
    private const int NonceBytes = 2 * LinkLayout.ChallengeBytes;

    private readonly SipHash _hash = new(key);
    private readonly byte[] _message = new byte[NonceBytes + PacketLayout.OverheadBytes + LinkLayout.MaxPayloadBytes];

    public long Tag => _hash.Tag;

    /// <summary>The tag that a packet carries.</summary>
    public static long TagOf(Packet packet) => packet.Get64(packet.PayloadLength - LinkLayout.TagBytes);

    public void SetHostNonce(byte[] data, int offset) =>
        System.Array.Copy(data, offset, _message, 0, LinkLayout.ChallengeBytes);

    /// <summary>The device's nonce is the start of its hello: the boot id and the connection count.</summary>
    public void SetDeviceNonce(byte[] data, int offset) =>
        System.Array.Copy(data, offset, _message, LinkLayout.ChallengeBytes, LinkLayout.ChallengeBytes);

    /// <summary>Starts on a packet that is written up to its tag.</summary>
    public void Begin(PacketWriter packet) => Begin(packet.Buffer, 0, packet.Position);

    /// <summary>Starts on a received packet, whose payload must fit <see cref="LinkLayout.MaxPayloadBytes"/>.</summary>
    public void Begin(Packet packet) =>
        Begin(packet.Buffer, packet.Offset, packet.PayloadOffset + packet.PayloadLength - LinkLayout.TagBytes);

    /// <summary>Hashes at most so many words. True when <see cref="Tag"/> is ready.</summary>
    public bool Advance(int words)
    {
        for (; words > 0; words--)
        {
            if (_hash.Step())
            {
                return true;
            }
        }

        return false;
    }

    private void Begin(byte[] buffer, int packetOffset, int tagOffset)
    {
        var start = packetOffset + PacketLayout.VersionOffset;
        System.Array.Copy(buffer, start, _message, NonceBytes, tagOffset - start);
        _hash.Begin(_message, NonceBytes + tagOffset - start);
    }
}
