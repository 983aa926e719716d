using System.CommandLine;
using NanoBed.Service;
using NanoBed.Service.Web;

namespace NanoBed.Cli.Calibrating;

/// <summary>--service, --token and --bed: which running service, and which of its beds.</summary>
internal sealed class ServiceFlags
{
    private const string AddressVariable = "NANOBED_SERVICE";

    private static readonly string DefaultAddress = $"http://127.0.0.1:{ServiceSettings.DefaultPort}";

    private readonly Option<string> _address = new("--service")
    {
        Description = $"The running service. Default: {AddressVariable}, or else {DefaultAddress}.",
        HelpName = "URL",
    };

    private readonly Option<string> _token = new("--token")
    {
        Description = $"Its access token. Default: {AccessToken.Variable}, which other users cannot see.",
        HelpName = "TEXT",
    };

    private readonly Option<string> _bed = new("--bed")
    {
        Description = "The bed's name or id. Default: the only one.",
        HelpName = "NAME",
    };

    public ServiceFlags(Command command)
    {
        command.Add(_address);
        command.Add(_token);
        command.Add(_bed);
    }

    public bool AreGiven(ParseResult parse) => (parse.GetValue(_address) ?? Bed(parse)) is not null;

    public string? Bed(ParseResult parse) => parse.GetValue(_bed);

    public ServiceClient Open(ParseResult parse) => new(
        parse.GetValue(_address) ?? Variable(AddressVariable) ?? DefaultAddress,
        (parse.GetValue(_token) ?? Variable(AccessToken.Variable))?.Trim());

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
