using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace NanoBed.Cli.Common;

/// <summary>The usual --help, followed by the verb's examples.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private static readonly ConditionalWeakTable<Command, List<string>> Examples = [];

    public override bool ClearsParseErrors => true;

    public static void Add(Command command, string commandLine) => Examples.GetOrCreateValue(command).Add(commandLine);

    public static IReadOnlyList<string> Of(Command command) => Examples.GetOrCreateValue(command);

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = new HelpAction().Invoke(parseResult);
        if (Of(parseResult.CommandResult.Command) is { Count: > 0 } examples)
        {
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine(examples.Count == 1 ? "Example:" : "Examples:");
            foreach (var example in examples)
            {
                output.WriteLine($"  {example}");
            }
        }

        return exitCode;
    }
}
