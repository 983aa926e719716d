#if !NANOFRAMEWORK_1_0
namespace System;

/// <summary>Stands in for the type of this name in nanoFramework's mscorlib.</summary>
public readonly ref struct SpanByte
{
    private readonly Span<byte> _bytes;

    public SpanByte(byte[]? array) => _bytes = array;

    public SpanByte(byte[] array, int start, int length) => _bytes = new Span<byte>(array, start, length);

    public int Length => _bytes.Length;

    public byte this[int index]
    {
        get => _bytes[index];
        set => _bytes[index] = value;
    }

    public static implicit operator SpanByte(byte[]? array) => new(array);

    public byte[] ToArray() => _bytes.ToArray();
}
#endif
