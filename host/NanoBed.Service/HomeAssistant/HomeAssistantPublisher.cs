using Microsoft.Extensions.Hosting;
using MQTTnet;
using NanoBed.Service.Storage;
using NanoBed.Service.Web;

namespace NanoBed.Service.HomeAssistant;

/// <summary>
/// Shows the beds to Home Assistant. It polls them and queues nothing, so no bed ever waits for the broker. It keeps no
/// state between connections: it can be stopped, and started again here or on another node.
/// </summary>
internal sealed class HomeAssistantPublisher(
    ServiceSettings settings, BedRoster roster, Store store, TimeProvider time, ILogger<HomeAssistantPublisher> logger)
    : BackgroundService
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(15);

    private readonly MqttSettings _mqtt = settings.Mqtt;
    private (BrokerAddress Address, MqttClientOptions Options)? _broker;
    private TimeSpan _retry;

    /// <summary>Why Home Assistant is not being told; null if it is, or if this publisher is not running.</summary>
    public string? Problem { get; private set; }

    /// <summary>Refuses settings that can never work, but does not wait for the broker.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        if (_mqtt.Broker is not null)
        {
            var address = BrokerAddress.Parse(_mqtt.Broker);
            (_broker, _retry) = ((address, BrokerConnection.Options(_mqtt, address)), FirstRetry);
        }

        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (_broker is var (address, options) && !stoppingToken.IsCancellationRequested)
        {
            try
            {
                await PublishAsync(address, options, stoppingToken);
            }
            catch (Exception error)
            {
                // Whatever the broker does, the watch over the beds goes on.
                if (!stoppingToken.IsCancellationRequested)
                {
                    Report(address, error.GetBaseException().Message.TrimEnd('.'));
                }
            }

            await Task.Delay(_retry, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _retry = 2 * _retry < LongestRetry ? 2 * _retry : LongestRetry;
        }

        Problem = null;
    }

    private async Task PublishAsync(BrokerAddress address, MqttClientOptions options, CancellationToken stop)
    {
        using var connection = new BrokerConnection();
        await connection.OpenAsync(options, [_mqtt.BirthTopic, new Topics(_mqtt).AnyConfig], stop);
        var announcer = new Announcer(_mqtt, time);
        using var timer = new PeriodicTimer(Round, time);
        var isFirst = true;
        do
        {
            while (connection.Receive() is { } heard)
            {
                announcer.Heard(heard);
            }

            // While the store is away the roster may lack beds, and removing one would cost its owner's set-up.
            var isEveryBed = store.Database.Problem is null;
            foreach (var message in announcer.Next(await roster.StatusesAsync(), isEveryBed))
            {
                await connection.SendAsync(message, stop);
            }

            if (isFirst)
            {
                (isFirst, Problem, _retry) = (false, null, FirstRetry);
                Log.BrokerConnected(logger, address);
            }
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private void Report(BrokerAddress address, string cause)
    {
        var problem = $"Home Assistant is getting no data and no alerts. The MQTT broker at {address}: {cause}.";
        if (problem != Problem)
        {
            Log.BrokerFailed(logger, address, cause);
        }

        Problem = problem;
    }
}
