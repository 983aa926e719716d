using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace NanoBed.Checker.Counting;

/// <summary>A second copy of NanoBed's assemblies, in which the chosen ones are instrumented.</summary>
internal sealed class CountingContext : AssemblyLoadContext
{
    private const BindingFlags InstanceFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly string _folder;

    public CountingContext(Assembly scenarioAssembly, IEnumerable<string> countedPaths)
    {
        _folder = Path.GetDirectoryName(scenarioAssembly.Location)!;
        foreach (var (image, methods) in countedPaths.Select(Instrumenter.Rewrite))
        {
            Counted.Add(new CountedAssembly(LoadFromStream(new MemoryStream(image)), methods));
        }

        if (Counted.Count == 0)
        {
            throw new ArgumentException($"{scenarioAssembly.GetName().Name} refers to no device assembly.");
        }
    }

    public List<CountedAssembly> Counted { get; } = [];

    /// <summary>The same lambda or method in this context's copy of its assembly, with what it captured.</summary>
    public Func<Meter, T> Mirror<T>(Func<Meter, T> scenario)
    {
        var original = scenario.Method;
        var method = (MethodInfo)Mirror(original.Module).ResolveMethod(original.MetadataToken)!;
        if (method.ReturnType != original.ReturnType || method.ContainsGenericParameters)
        {
            throw new ArgumentException(
                $"A scenario cannot be generic or return {typeof(T).Name}: return numbers, arrays or tuples of them.");
        }

        return method.CreateDelegate<Func<Meter, T>>(scenario.Target is null ? null : MirrorClosure(scenario.Target));
    }

    // Everything else, this assembly and the test framework included, is shared with the caller.
    protected override Assembly? Load(AssemblyName name)
    {
        var path = Path.Combine(_folder, name.Name + ".dll");
        var ours = name.Name!.StartsWith("NanoBed", StringComparison.OrdinalIgnoreCase)
            && name.Name != typeof(Meter).Assembly.GetName().Name;
        return ours && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }

    private Module Mirror(Module module) => LoadFromAssemblyName(module.Assembly.GetName()).ManifestModule;

    private object MirrorClosure(object closure)
    {
        var type = closure.GetType();
        var copy = RuntimeHelpers.GetUninitializedObject(Mirror(type.Module).GetType(type.FullName!)!);
        foreach (var field in type.GetFields(InstanceFields))
        {
            var mirrored = copy.GetType().GetField(field.Name, InstanceFields)!;
            var value = field.GetValue(closure);
            if (value is not null && field.FieldType.IsDefined(typeof(CompilerGeneratedAttribute)))
            {
                value = MirrorClosure(value);
            }

            if (value is not null && !mirrored.FieldType.IsInstanceOfType(value))
            {
                throw new ArgumentException(
                    $"A scenario cannot capture '{field.Name}', a {field.FieldType.Name}: make it inside.");
            }

            mirrored.SetValue(copy, value);
        }

        return copy;
    }
}
