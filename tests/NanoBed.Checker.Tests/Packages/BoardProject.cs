using System.Collections.Concurrent;
using System.Text.Json;
using System.Xml.Linq;

namespace NanoBed.Checker.Tests.Packages;

/// <summary>A board's .nfproj, as MSBuild evaluates it.</summary>
internal sealed record BoardProject(string Folder, string[] Sources, string[] HintPaths)
{
    private static readonly ConcurrentDictionary<string, BoardProject> Loaded = new();

    public static TheoryData<string> Names => [.. Folders];

    public static IEnumerable<string> Folders =>
        Directory.GetDirectories(Repo.File("boards")).Select(folder => Path.GetFileName(folder));

    /// <summary>Each package's version by its id.</summary>
    public Dictionary<string, string> Packages { get; } = XDocument.Load(Path.Combine(Folder, "packages.config"))
        .Descendants("package")
        .ToDictionary(package => (string)package.Attribute("id")!, package => (string)package.Attribute("version")!);

    public static BoardProject Load(string board) => Loaded.GetOrAdd(board, _ =>
    {
        var folder = Path.GetFullPath(Repo.File($"boards/{board}"));
        var items = Evaluate(Directory.GetFiles(folder, "*.nfproj").Single());
        return new BoardProject(folder, Values(items, "Compile", "FullPath"), Values(items, "Reference", "HintPath"));
    });

    public static string[] DeviceBuildSources() =>
        Values(Evaluate(Repo.File("tools/NanoBed.DeviceBuild/NanoBed.DeviceBuild.csproj")), "Compile", "FullPath");

    private static JsonElement Evaluate(string project)
    {
        var result = Command.Run("dotnet", ["msbuild", project, "-getItem:Compile,Reference"]);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        return JsonElement.Parse(result.Output).GetProperty("Items");
    }

    private static string[] Values(JsonElement items, string type, string metadata) =>
        [.. items.GetProperty(type).EnumerateArray().Select(item => item.GetProperty(metadata).GetString()!)];
}
