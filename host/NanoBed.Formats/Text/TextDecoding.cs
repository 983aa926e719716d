using System.Text;
using System.Text.Unicode;

namespace NanoBed.Formats.Text;

/// <summary>Reads text however an editor saved it: UTF-8, UTF-16 or UTF-32, marked or not, or Windows-1252.</summary>
internal static class TextDecoding
{
    public const int SniffedBytes = 512;

    /// <summary>The guess for bytes that are not UTF-8. Digits and separators are alike in all code pages.</summary>
    public static Encoding Legacy { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>A small file, such as settings, as a whole. Every kind of line end becomes \n.</summary>
    /// <param name="warn">Hears of a guessed code page. Without it, such a file is refused.</param>
    public static string ReadAllText(string path, Action<string>? warn = null)
    {
        var context = new InputContext(path, new InputOptions { Warn = warn ?? (_ => { }) });
        using var file = new Streams.PeekStream(Inputs.OpenFile(path, context));
        ReadOnlySpan<byte> bytes = file.Peek(Limits.HeldBytes + 1);
        if (bytes.Length > Limits.HeldBytes)
        {
            throw context.Error($"it is larger than the limit of {Limits.HeldBytes >> 20} MiB.");
        }

        var encoding = WideEncoding(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy);
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
        if (encoding == Legacy)
        {
            var line = 1 + text.AsSpan(0, Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F'))).Count('\n');
            if (warn is null)
            {
                throw context.Error($"line {line} is not UTF-8, and its code page is unknown. Save the file as UTF-8.");
            }

            context.Warn($"line {line} is not UTF-8 and is read as Windows-1252. Save the file as UTF-8 to be sure.");
        }

        return text;
    }

    /// <summary>The UTF-16 or UTF-32 that a text starts in, or null for text of one byte a digit.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] when ZeroShare(head, 1) > 0 || head.Length == 2 => Encoding.Unicode,
        [0xFE, 0xFF, ..] when ZeroShare(head, 0) > 0 || head.Length == 2 => Encoding.BigEndianUnicode,
        _ => (ZeroShare(head, 0), ZeroShare(head, 1)) switch
        {
            (0, > 0.8) => Encoding.Unicode,
            ( > 0.8, 0) => Encoding.BigEndianUnicode,
            _ => null,
        },
    };

    // In UTF-16, every other byte of digits, separators and Latin letters is zero.
    private static double ZeroShare(ReadOnlySpan<byte> head, int parity)
    {
        var pairs = Math.Min(head.Length, SniffedBytes) / 2;
        var zeros = 0;
        for (var pair = 0; pair < pairs; pair++)
        {
            zeros += head[2 * pair + parity] == 0 ? 1 : 0;
        }

        return (double)zeros / Math.Max(1, pairs);
    }
}
