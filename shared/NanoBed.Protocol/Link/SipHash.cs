namespace NanoBed.Protocol;

/// <summary>
/// SipHash-2-4 (Aumasson and Bernstein), a keyed hash, a word at a time. A block of HMAC-SHA-256 in the interpreter
/// would take a whole tick; a word of this takes a fortieth of one.
/// </summary>
internal sealed class SipHash
{
    private readonly ulong _k0;
    private readonly ulong _k1;
    private ulong _v0;
    private ulong _v1;
    private ulong _v2;
    private ulong _v3;
    private byte[] _message = new byte[0];
    private int _length;
    private int _at;

    public SipHash(byte[] key)
    {
        _k0 = Word(key, 0);
        _k1 = Word(key, 8);
    }

    /// <summary>The hash, once <see cref="Step"/> has returned true.</summary>
    public long Tag => (long)(_v0 ^ _v1 ^ _v2 ^ _v3);

    /// <summary>Starts on the first bytes of a buffer. It pads them in place, so eight more must fit.</summary>
    public void Begin(byte[] message, int length)
    {
        _v0 = _k0 ^ 0x736F6D6570736575;
        _v1 = _k1 ^ 0x646F72616E646F6D;
        _v2 = _k0 ^ 0x6C7967656E657261;
        _v3 = _k1 ^ 0x7465646279746573;
        System.Array.Clear(message, length, 8);
        message[length | 7] = (byte)length;
        _message = message;
        _length = length;
        _at = 0;
    }

    /// <summary>Does one word's work. True when the tag is ready.</summary>
    public bool Step()
    {
        if (_at > _length)
        {
            _v2 ^= 0xFF;
            Mix(rounds: 4);
            return true;
        }

        var word = Word(_message, _at);
        _at += 8;
        _v3 ^= word;
        Mix(rounds: 2);
        _v0 ^= word;
        return false;
    }

    private static ulong Word(byte[] data, int offset) =>
        LittleEndian.Read32(data, offset) | ((ulong)LittleEndian.Read32(data, offset + 4) << 32);

    private void Mix(int rounds)
    {
        ulong v0 = _v0, v1 = _v1, v2 = _v2, v3 = _v3;
        for (; rounds > 0; rounds--)
        {
            v0 += v1;
            v1 = ((v1 << 13) | (v1 >> 51)) ^ v0;
            v0 = (v0 << 32) | (v0 >> 32);
            v2 += v3;
            v3 = ((v3 << 16) | (v3 >> 48)) ^ v2;
            v0 += v3;
            v3 = ((v3 << 21) | (v3 >> 43)) ^ v0;
            v2 += v1;
            v1 = ((v1 << 17) | (v1 >> 47)) ^ v2;
            v2 = (v2 << 32) | (v2 >> 32);
        }

        _v0 = v0;
        _v1 = v1;
        _v2 = v2;
        _v3 = v3;
    }
}
