using NanoBed.Formats.Text;

namespace NanoBed.Formats;

/// <summary>Names the files that are not read, so that their owners know what to do with them.</summary>
internal static class OtherFormats
{
    private const string Unpack = "Unpack it first; only gzip is read directly.";
    private const string Export = "Export the numbers as CSV.";

    // A board's first words, heard at the wrong baud rate, are binary too, but rows of text follow them.
    private const int TailBytes = 512;
    private const double BinaryShare = 0.05;

    /// <summary>Null if the start of the file could be text.</summary>
    public static string? WhyNotText(ReadOnlySpan<byte> head) => head switch
    {
        [] => "it is empty.",
        [0x1F, 0x8B, ..] => $"it is gzipped twice. {Unpack}",
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x37, 0x7A, 0xBC, 0xAF, ..]
            or [0x42, 0x5A, 0x68, _, 0x31, ..] => $"it is a zstd, xz, 7z or bzip2 archive. {Unpack}",
        _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => $"it is a tar archive. {Unpack}",
        _ when head.StartsWith("MATLAB "u8) => $"it is a MATLAB file. {Export}",
        [0x93, 0x4E, 0x55, 0x4D, ..] => $"it is a NumPy array. {Export}",
        [0x89, 0x48, 0x44, 0x46, ..] => $"it is an HDF5 file. {Export}",
        _ when head.StartsWith("PAR1"u8) => $"it is a Parquet file. {Export}",
        _ when head.StartsWith("%PDF"u8) => "it is a PDF document, not a recording.",
        [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] => "it is a picture, not a recording.",
        _ when head.StartsWith("fLaC"u8) || head.StartsWith("OggS"u8) || head is [0x49, 0x44, 0x33, < 9, ..] =>
            "it is compressed sound. Convert it to WAV.",
        _ when head.StartsWith("version https://git-lfs"u8) => "it is only a Git LFS pointer. Run 'git lfs pull'.",
        _ when head.TrimStart(" \r\n"u8) is [(byte)'{', ..] or [(byte)'[', (byte)'[' or (byte)'{', ..] =>
            $"it is JSON. {Export}",
        _ when head.TrimStart(" \r\n"u8) is [(byte)'<', (byte)'!' or (byte)'?' or (byte)'h', ..] =>
            $"it is HTML or XML. {Export}",
        _ when TextDecoding.WideEncoding(head) is null && IsBinary(head.TrimEnd((byte)0)) =>
            "it is binary, and not a recording (.nbr), EDF, WAV or workbook.",
        _ => null,
    };

    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        var tail = head[Math.Max(0, head.Length - TailBytes)..];
        var controls = 0;
        foreach (var letter in tail)
        {
            controls += letter is < 9 or (> 13 and < 26) or (> 27 and < 32) ? 1 : 0;
        }

        return tail.IsEmpty || controls > BinaryShare * tail.Length;
    }
}
