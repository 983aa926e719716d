using System.CommandLine;
using NanoBed.Bench;

var root = new RootCommand("Measures the figures that docs/ states.");
root.Options.Add(RealData.Folder);
foreach (var type in typeof(IBenchmark).Assembly.GetTypes())
{
    if (type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    {
        root.Subcommands.Add(((IBenchmark)Activator.CreateInstance(type)!).Build());
    }
}

return await root.Parse(args).InvokeAsync();
