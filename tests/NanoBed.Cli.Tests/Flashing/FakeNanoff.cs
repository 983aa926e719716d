using System.Text.Json;

namespace NanoBed.Cli.Tests.Flashing;

/// <summary>A script in nanoff's place. It notes each call, and copies the files that it is given.</summary>
internal sealed class FakeNanoff : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    /// <param name="behaviour">Shell commands that run last in each call.</param>
    /// <param name="application">The assembly of the image that is made beside it.</param>
    public FakeNanoff(string behaviour = "", string application = "NanoBed.Esp32S3")
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The fake nanoff is a shell script.");
        File.WriteAllBytes(Image, Images.Of(application));
        _scratch.Write("calls", "");
        _scratch.Write("nanoff", $"""
            #!/bin/sh
            here=$(dirname "$0")
            echo "$*" >> "$here/calls"
            env >> "$here/environment"
            case "$1" in --*deployment)
                dirname "$2" > "$here/folder"
                ls -ld "$(dirname "$2")" > "$here/listing"
                cp "$(dirname "$2")"/* "$here";;
            esac
            {behaviour}
            [ "$2" != --devicedetails ] || echo '  System.Net v100.2.0.12, checksum 0x{Images.NetChecksum:X8}'
            """);
        Command.Run("chmod", ["+x", Path("nanoff")]);
    }

    public string Image => Path("image.bin");

    public string[] Calls => File.ReadAllLines(Path("calls"));

    public string PrivateFolder => Text("folder").TrimEnd();

    public string Path(string name) => _scratch.File(name);

    public string Text(string name) => File.ReadAllText(Path(name));

    public JsonElement Json(string name) => JsonElement.Parse(Text(name));

    public string[] Arguments(string board, params string[] more) =>
        ["flash", "--board", board, "--port", "PORT", "--image", Image, "--nanoff", Path("nanoff"), .. more];

    public void Dispose() => _scratch.Dispose();
}
