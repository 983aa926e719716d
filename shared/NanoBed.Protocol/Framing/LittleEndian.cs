namespace NanoBed.Protocol;

/// <summary>Reads unsigned integers from bytes; nanoFramework has no BinaryPrimitives.</summary>
internal static class LittleEndian
{
    public static int Read16(byte[] data, int offset) => data[offset] | (data[offset + 1] << 8);

    public static uint Read32(byte[] data, int offset) =>
        (uint)(data[offset] | (data[offset + 1] << 8) | (data[offset + 2] << 16) | (data[offset + 3] << 24));

    public static long Read48(byte[] data, int offset) => Read32(data, offset) + ((long)Read16(data, offset + 4) << 32);

    /// <summary>Value number <paramref name="index"/> of a run of 12-bit values, packed two in three bytes.</summary>
    public static int Read12(byte[] data, int offset, int index)
    {
        var word = Read16(data, offset + index + (index >> 1));
        return (index & 1) == 0 ? word & 0xFFF : word >> 4;
    }

    public static int BytesFor12Bit(int count) => count + ((count + 1) >> 1);
}
