using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Formats;
using NanoBed.Service.Beds;
using NanoBed.Service.Web;

namespace NanoBed.Cli.Verbs;

internal sealed class AddDeviceVerb : IVerb
{
    private readonly Argument<string> _name = new("NAME") { Description = "What the page calls the bed." };

    private readonly Option<string[]> _hosts = new("--host")
    {
        Description = "Where the device finds the service. May be repeated. Default: this machine's address.",
        HelpName = "NAME:PORT",
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The device file to write, for 'nanobed flash --device'. It holds the device's key.",
        HelpName = "FILE.json",
        Required = true,
    };

    public Command Build()
    {
        var command = new Command("add-device", "Adds a bed whose device joins over the network, and writes its key.")
        {
            _name,
            _hosts,
            _out,
        }.WithExample("nanobed add-device \"Room 4\" --data beds --host 192.0.2.10:5181 --out room4.json");
        var data = new DataFlag(command);
        command.SetAction((parse, _) => RunAsync(parse, data));
        return command;
    }

    private async Task RunAsync(ParseResult parse, DataFlag data)
    {
        var path = parse.GetRequiredValue(_out);
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists, and may hold another device's key. Choose another name.");
        }

        var listening = data.Settings(parse).DeviceEndPoint();
        string[] hosts = parse.GetValue(_hosts) is [_, ..] given
            ? given
            : [$"{ServiceRoutes.OwnAddresses(listening.Address).First()}:{listening.Port}"];
        await using var store = await data.OpenStoreAsync(parse);
        using var registry = new BedRegistry(store);
        var device = await registry.AddAsync(parse.GetRequiredValue(_name), hosts);
        try
        {
            device.Write(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            await registry.DeleteAsync(device.Id);
            throw;
        }

        Console.WriteLine(device.Id);
        Terminal.Say($"The device will look for the service at {string.Join(", ", hosts)}.");
        if (hosts.Length == 1 && data.Settings(parse).Cluster is not null)
        {
            Terminal.Say("It cannot outlive that one node. Add the others to \"hosts\" in its file before flashing.");
        }
    }
}
