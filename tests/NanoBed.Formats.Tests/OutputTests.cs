using System.IO.Compression;
using NanoBed.Formats.Output;

namespace NanoBed.Formats.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old")]
    public void OnlyACommitReplacesTheFile(bool commit, string expected)
    {
        var path = _folder.Write("a.csv", "old");
        using (var file = new AtomicFile(path))
        {
            file.Stream.Write("new"u8);
            file.Stream.Flush();
            Assert.Equal("old", File.ReadAllText(path));
            if (commit)
            {
                file.Commit();
            }
        }

        Assert.Equal(expected, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void ALinkStaysALinkAndAPrivateFileStaysPrivate()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Links need privileges on Windows.");
            return;
        }

        var target = _folder.Write("a", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        AtomicFile.Write(File.CreateSymbolicLink(_folder.File("link"), target).FullName, "new"u8);
        Assert.Equal("new", File.ReadAllText(target));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public void AGzNameIsCompressed()
    {
        AtomicFile.Write(_folder.File("a.gz"), "text"u8);
        using var gzip = new GZipStream(File.OpenRead(_folder.File("a.gz")), CompressionMode.Decompress);
        using var reader = new StreamReader(gzip);
        Assert.Equal("text", reader.ReadToEnd());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @a", "' @a")]
    [InlineData("-a,\"b\"", "\"'-a,\"\"b\"\"\"")]
    [InlineData(-1.5, "-1.5")]
    [InlineData(0.1 * 3, "0.3")]
    [InlineData(-0.0, "0")]
    [InlineData(double.NaN, "")]
    [InlineData(null, "")]
    public void CellsAreSafeInASpreadsheet(object? value, string expected) =>
        Assert.Equal(expected, CsvCell.Escaped(value));

    public void Dispose() => _folder.Dispose();
}
