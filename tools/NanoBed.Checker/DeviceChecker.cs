using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using NanoBed.Checker.Rules;

namespace NanoBed.Checker;

/// <summary>Finds the constructs that compile against nanoFramework's mscorlib and then break on nanoCLR.</summary>
internal static class DeviceChecker
{
    private static readonly Func<ModuleDefinition, IEnumerable<Finding>>[] Checks =
    [
        TypeUseRules.Check,
        InheritanceRules.Check,
        InstructionRules.Check,
        StaticInitialiserRule.Check,
        CatchRule.Check,
        TextRules.Check,
        UnsignedTagRule.Check,
    ];

    public static List<Finding> Check(string assemblyPath)
    {
        using var resolver = new FolderResolver(Path.GetDirectoryName(Path.GetFullPath(assemblyPath))!);
        using var module = ModuleDefinition.ReadModule(assemblyPath, new ReaderParameters
        {
            AssemblyResolver = resolver,
            SymbolReaderProvider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false),
            ThrowIfSymbolsAreNotMatching = false,
        });
        foreach (var method in module.MethodsWithBodies())
        {
            // Gives ldloc.0, ldc.i4.1 and their like an operand. Offsets, and so source lines, stay as they were read.
            method.Body.SimplifyMacros();
        }

        return [.. Checks.SelectMany(check => check(module))
            .DistinctBy(finding => (finding.Rule, finding.Member, finding.Line))
            .OrderBy(finding => finding.File, StringComparer.Ordinal)
            .ThenBy(finding => finding.Line)];
    }

    /// <summary>Looks in one folder only. Cecil's own resolver would answer "mscorlib" with that of .NET 10.</summary>
    private sealed class FolderResolver(string folder) : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> _loaded = [];

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public AssemblyDefinition Resolve(AssemblyNameReference name)
        {
            if (!_loaded.TryGetValue(name.Name, out var assembly))
            {
                var path = Path.Combine(folder, name.Name + ".dll");
                assembly = AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this });
                _loaded[name.Name] = assembly;
            }

            return assembly;
        }

        public void Dispose()
        {
            foreach (var assembly in _loaded.Values)
            {
                assembly.Dispose();
            }
        }
    }
}
