using System.Reflection;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace NanoBed.Checker.Tests.Packages;

/// <summary>nanoFramework's own libraries, compiled in memory from checkouts of their repositories.</summary>
internal sealed class RealPackages
{
    public const string CoreLibrary = "nanoFramework.CoreLibrary";
    private const string Variable = "NANOBED_NANOFRAMEWORK_SOURCES";

    private static readonly CSharpParseOptions Syntax = new(preprocessorSymbols: ["NANOFRAMEWORK_1_0"]);

    private readonly Dictionary<string, (string Folder, XDocument Nuspec)> _checkouts = [];
    private readonly Dictionary<string, MetadataReference> _built = new() { [CoreLibrary] = Mscorlib };

    /// <summary>Skips the calling test, visibly, when there are no checkouts.</summary>
    public RealPackages()
    {
        var root = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(root), $"{Variable} does not name a folder of nanoFramework's sources.");
        foreach (var path in Directory.GetDirectories(root).SelectMany(at => Directory.GetFiles(at, "*.nuspec")))
        {
            var nuspec = XDocument.Load(path);
            _checkouts[Named(nuspec, "id").Single().Value] = (Path.GetDirectoryName(path)!, nuspec);
        }
    }

    public static MetadataReference Mscorlib => FromDeviceBuild("mscorlib.dll");

    public static MetadataReference FromDeviceBuild(string file) =>
        MetadataReference.CreateFromFile(Path.Combine(DeviceCompiler.Folder, file));

    public static CSharpCompilation Compile(
        string name, IEnumerable<string> sources, IEnumerable<MetadataReference> references, OutputKind kind)
    {
        var trees = sources.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Syntax, path));

        // mscorlib's friends are named with its public key.
        var key = AssemblyName.GetAssemblyName(Path.Combine(DeviceCompiler.Folder, "mscorlib.dll")).GetPublicKey();
        var options = new CSharpCompilationOptions(
            kind, allowUnsafe: true, cryptoPublicKey: [.. key], publicSign: true);
        var compilation = CSharpCompilation.Create(name, trees, references, options);
        var errors = compilation.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error).ToList();
        Assert.True(errors.Count == 0, string.Join('\n', errors.Take(5)));
        return compilation;
    }

    /// <summary>The version that a package asks of each package that it needs.</summary>
    public Dictionary<string, string> Dependencies(string id) => id == CoreLibrary
        ? []
        : Named(_checkouts[id].Nuspec, "dependency")
            .ToDictionary(needed => (string)needed.Attribute("id")!, needed => (string)needed.Attribute("version")!);

    /// <summary>Where a package keeps its assembly, such as <c>lib\System.Net.dll</c>.</summary>
    public string AssemblyPath(string id) => id == CoreLibrary
        ? @"lib\mscorlib.dll"
        : Named(_checkouts[id].Nuspec, "file").Select(file => (string)file.Attribute("target")!)
            .Single(target => target.EndsWith(".dll", StringComparison.Ordinal));

    public MetadataReference Reference(string id)
    {
        if (!_built.TryGetValue(id, out var reference))
        {
            var name = AssemblyPath(id)[@"lib\".Length..^".dll".Length];
            var project = Directory.GetFiles(_checkouts[id].Folder, "*.nfproj", SearchOption.AllDirectories)
                .First(path => Named(XDocument.Load(path), "AssemblyName").Any(element => element.Value == name));
            var sources = Named(XDocument.Load(project), "Compile")
                .Select(item => item.Attribute("Include")!.Value.Split('\\'))
                .Select(parts => parts.Aggregate(Path.GetDirectoryName(project)!, ChildInAnyCase));
            var needed = WithDependencies(id).Skip(1).Distinct().Select(Reference).ToList();
            reference = Compile(name, sources, needed, OutputKind.DynamicallyLinkedLibrary).ToMetadataReference();
            _built[id] = reference;
        }

        return reference;
    }

    // The projects were written on Windows.
    private static string ChildInAnyCase(string folder, string name) => Directory.GetFileSystemEntries(
        folder, name, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }).Single();

    private static IEnumerable<XElement> Named(XDocument document, string name) =>
        document.Descendants().Where(element => element.Name.LocalName == name);

    private IEnumerable<string> WithDependencies(string id) =>
        Dependencies(id).Keys.SelectMany(WithDependencies).Prepend(id);
}
