using System.CommandLine;
using NanoBed.Formats.Output;

namespace NanoBed.Cli.Common;

/// <summary>--out: a file that appears on commit, or else standard output.</summary>
internal sealed class OutputFlag
{
    private readonly Option<string> _path;

    public OutputFlag(Command command, string? description = null, bool required = false)
    {
        _path = new Option<string>("--out")
        {
            Description = description ?? "Write the result to this file, not to standard output.",
            HelpName = "FILE",
            Required = required,
        };
        command.Add(_path);
    }

    /// <summary>Null for standard output.</summary>
    public string? Path(ParseResult parse) => parse.GetValue(_path) is { } path and not "-" ? path : null;

    public IOutput Open(ParseResult parse) => Path(parse) is { } path ? Create(parse, path) : new StandardOutput();

    public ResultWriter OpenTable(ParseResult parse, params string[] columns) =>
        new(Open(parse), columns, forTerminal: Path(parse) is null && !Console.IsOutputRedirected);

    /// <summary>Refuses a file that the command line also names as an input, or as another output.</summary>
    public static AtomicFile Create(ParseResult parse, string path)
    {
        var target = AtomicFile.Resolve(path);
        var mentions = parse.Tokens.Count(token =>
            token.Type == System.CommandLine.Parsing.TokenType.Argument
            && (token.Value == path || File.Exists(token.Value) && AtomicFile.Resolve(token.Value) == target));
        return mentions > 1 && (File.Exists(path) || System.IO.Path.HasExtension(path))
            ? throw new UsageException($"{path} is named twice, and writing it would destroy it. Choose another name.")
            : new AtomicFile(path);
    }
}
