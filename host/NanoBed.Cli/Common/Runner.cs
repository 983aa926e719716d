using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using NanoBed.Formats;
using NanoBed.Formats.Output;

namespace NanoBed.Cli.Common;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Runner
{
    private const int Failure = 1;
    private const int BadUsage = 2;
    private const string TraceVariable = "NANOBED_TRACE";

    /// <summary>How long an asynchronous verb, such as serve, has to finish after Ctrl+C.</summary>
    private static readonly TimeSpan ShutdownTime = TimeSpan.FromSeconds(15);

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples();

        // Without a replacer, a file whose name starts with @ is a file and not a list of arguments.
        var parse = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        var signals = DiscardOutputOnSignals(parse);
        try
        {
            if (parse.Action is ParseErrorAction)
            {
                throw new UsageException(DescribeErrors(parse));
            }

            var exitCode = await parse.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = ShutdownTime });
            return args is [] ? BadUsage : exitCode;
        }
        catch (Exception error)
        {
            return Report(error, parse);
        }
        finally
        {
            AtomicFile.DiscardAll();
            Terminal.ClearProgress();
            Array.ForEach(signals, signal => signal.Dispose());
        }
    }

    // An asynchronous verb is cancelled through its token and ends by itself. Any other ends with the process.
    private static PosixSignalRegistration[] DiscardOutputOnSignals(ParseResult parse)
    {
        PosixSignal[] fatal = parse.Action is AsynchronousCommandLineAction
            ? [PosixSignal.SIGHUP, PosixSignal.SIGQUIT]
            : [PosixSignal.SIGHUP, PosixSignal.SIGQUIT, PosixSignal.SIGINT, PosixSignal.SIGTERM];
        return [.. fatal.Select(signal => PosixSignalRegistration.Create(signal, _ => AtomicFile.DiscardAll()))];
    }

    // A mistyped flag is first taken for the file, which leaves the file as the unrecognised word.
    private static string DescribeErrors(ParseResult parse) =>
        parse.Tokens.FirstOrDefault(token => token is
        { Type: System.CommandLine.Parsing.TokenType.Argument, Value: ['-', '-', _, ..] }) is { } flag
            ? $"There is no flag {flag.Value}."
            : string.Join('\n', parse.Errors.Select(error => error.Message).Distinct());

    private static int Report(Exception error, ParseResult parse)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } inner }:
                return Report(inner, parse);
            case UsageException:
                var verb = parse.CommandResult.Command is RootCommand ? "" : $"{parse.CommandResult.Command.Name} ";
                Terminal.Error($"{error.Message}\nSee 'nanobed {verb}--help'.");
                return BadUsage;
            case IOException closed when StandardOutput.WasClosed(closed):
                break;
            case OperationCanceledException:
                Terminal.Error("Interrupted.");
                break;
            case InputException or IOException or UnauthorizedAccessException or InvalidDataException:
                Terminal.Error(error.Message);
                break;
            default:
                Terminal.Error(Environment.GetEnvironmentVariable(TraceVariable) is null
                    ? $"{error.Message}\nThis is a fault in NanoBed. Set {TraceVariable}=1 for details to report."
                    : error.ToString());
                break;
        }

        return Failure;
    }
}
