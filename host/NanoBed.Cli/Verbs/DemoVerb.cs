using System.CommandLine;
using Microsoft.Extensions.Logging;
using NanoBed.Cli.Common;
using NanoBed.Cli.Serving;
using NanoBed.Service;
using NanoBed.Service.Beds;
using NanoBed.Service.Links;

namespace NanoBed.Cli.Verbs;

internal sealed class DemoVerb : IVerb
{
    private readonly Option<int> _port = new Option<int>("--port")
    {
        Description = "The page's port; 0 takes any free one.",
        HelpName = "N",
        DefaultValueFactory = _ => ServiceSettings.DefaultPort,
    }.InRange(0, ushort.MaxValue);

    private readonly Option<int> _seed = new("--seed")
    {
        Description = "Chooses the sleeper and the night.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public Command Build()
    {
        var command = new Command("demo", "Runs the service with a simulated sleeper, and prints the page's address.")
        {
            _port,
            _seed,
        }.WithExample("nanobed demo --port 8080");
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parse, CancellationToken stop)
    {
        var folder = Directory.CreateTempSubdirectory("nanobed-demo-");
        try
        {
            var settings =
                new ServiceSettings { Port = parse.GetValue(_port), DeviceListen = "127.0.0.1", DevicePort = 0 };
            var options = new HostOptions(folder.FullName, settings)
            {
                Logging = log => ServiceLogging.Configure(log, LogLevel.Warning),
            };
            await using var service = await HostService.StartAsync(options, stop);
            var device = await service.Get<BedRegistry>().AddAsync("Demo bed", hosts: []);
            Console.WriteLine(service.Address);
            Terminal.Say("The sleeper is simulated, and nothing is kept. Ctrl+C stops the demo.");

            var devicesAt = await service.Get<DeviceListener>().Bound.WaitAsync(stop);
            using var end = CancellationTokenSource.CreateLinkedTokenSource(stop, service.Stopping);
            await Task.Factory.StartNew(
                () => DemoBed.Run(device with { Hosts = [devicesAt.ToString()] }, parse.GetValue(_seed), end.Token),
                TaskCreationOptions.LongRunning);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
