using System.CommandLine;

namespace NanoBed.Bench;

/// <summary>Where the real recordings are. They are not part of the repository.</summary>
internal static class RealData
{
    public static Option<string> Folder { get; } = new("--data")
    {
        Description = "The folder of real recordings.",
        Recursive = true,
        DefaultValueFactory = _ =>
            Environment.GetEnvironmentVariable("NANOBED_DATA") ?? Path.Combine("..", "shared", "data"),
    };
}
