using System.IO.Compression;

namespace NanoBed.Formats.Streams;

/// <summary>Unpacks gzip within the limits. A file that was cut short gives what it has, with a warning.</summary>
internal sealed class GunzipStream(Stream packed, InputContext context) : ReadOnlyStream(packed)
{
    private readonly MeteredStream _packed = new(packed, context);
    private GZipStream? _gzip;
    private long _count;

    public bool WasCut { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    public static void CheckSize(long packedBytes, long unpackedBytes, InputContext context)
    {
        if (unpackedBytes > Limits.Bytes)
        {
            throw context.Error($"it unpacks to more than the limit of {Limits.Bytes >> 30} GiB. Split it.");
        }

        if (unpackedBytes > Limits.FreelyUnpackedBytes && unpackedBytes > packedBytes * Limits.CompressionRatio)
        {
            throw context.Error($"it unpacks to over {Limits.CompressionRatio} times its size, which is past the "
                + "limit. If it is a real recording, unpack it first.");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        _gzip ??= new GZipStream(_packed, CompressionMode.Decompress);
        try
        {
            var read = WasCut ? 0 : _gzip.Read(buffer);
            _count += read;
            CheckSize(_packed.Count, _count, context);
            return read;
        }
        catch (InvalidDataException) when (_packed.HasEnded)
        {
            WasCut = true;
            context.Warn("the gzip data is cut short; it is read as far as it goes.");
            return 0;
        }
        catch (InvalidDataException error)
        {
            throw context.Error("the gzip data is damaged. Copy the file again.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip?.Dispose();
        _packed.Dispose();
        base.Dispose(disposing);
    }
}
