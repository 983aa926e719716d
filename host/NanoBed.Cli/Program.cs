using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Cli.Verbs;

var root = new RootCommand("NanoBed: a contact-free bed monitor. Not a medical device.");
foreach (var verb in typeof(IVerb).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IVerb)))
    .Select(type => ((IVerb)Activator.CreateInstance(type)!).Build())
    .OrderBy(command => command.Name, StringComparer.Ordinal))
{
    root.Subcommands.Add(verb);
}

return await Runner.RunAsync(root, args);
