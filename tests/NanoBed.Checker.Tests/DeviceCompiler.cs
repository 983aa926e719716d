using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace NanoBed.Checker.Tests;

/// <summary>Compiles sources against nanoFramework's mscorlib and the device build.</summary>
internal static class DeviceCompiler
{
    /// <summary>The device build names this assembly as a friend.</summary>
    private const string AssemblyName = "NanoBed.DeviceProgram";

    private static readonly CSharpParseOptions Syntax = new(preprocessorSymbols: ["NANOFRAMEWORK_1_0"]);

    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "device");

    private static readonly PortableExecutableReference[] References =
        [.. Directory.GetFiles(Folder, "*.dll").Select(path => MetadataReference.CreateFromFile(path))];

    public static string Source(string relativePath) => Repo.File($"tests/NanoBed.Checker.Tests/{relativePath}");

    /// <summary>Returns the path of the new assembly, which has its symbols and references beside it.</summary>
    public static string Compile(ScratchFolder scratch, params string[] sourcePaths)
    {
        var trees = sourcePaths
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Syntax, path, Encoding.UTF8))
            .ToList();
        var hasMain = trees.Any(tree => tree.GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement));
        var options = new CSharpCompilationOptions(
            hasMain ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true);

        var assemblyPath = scratch.File(AssemblyName + ".dll");
        using var assembly = File.Create(assemblyPath);
        using var symbols = File.Create(Path.ChangeExtension(assemblyPath, ".pdb"));
        var result = CSharpCompilation.Create(AssemblyName, trees, References, options).Emit(
            assembly, symbols, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.PortablePdb));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));

        foreach (var reference in References)
        {
            File.Copy(reference.FilePath, scratch.File(Path.GetFileName(reference.FilePath)), overwrite: true);
        }

        return assemblyPath;
    }
}
