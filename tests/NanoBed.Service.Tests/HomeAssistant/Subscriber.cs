using System.Collections.Concurrent;
using MQTTnet;

namespace NanoBed.Service.Tests.HomeAssistant;

/// <summary>Stands where Home Assistant would, and keeps the last payload of every topic.</summary>
internal sealed class Subscriber : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    public ConcurrentDictionary<string, string> Last { get; } = [];

    public static async Task<Subscriber> JoinAsync(Mosquitto broker)
    {
        var subscriber = new Subscriber();
        subscriber._client.ApplicationMessageReceivedAsync += received => Task.FromResult(
            subscriber.Last[received.ApplicationMessage.Topic] =
                received.ApplicationMessage.ConvertPayloadToString() ?? "");
        await subscriber._client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build());
        await subscriber._client.SubscribeAsync("#");
        return subscriber;
    }

    public static async Task UntilAsync(Func<bool> holds, Func<string> describe)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (!holds())
        {
            Assert.True(clock.Elapsed < Patience, describe());
            await Task.Delay(50);
        }
    }

    public Task SeesAsync(string topic, string payload) => UntilAsync(
        () => Last.GetValueOrDefault(topic) == payload,
        () => $"{topic} is '{Last.GetValueOrDefault(topic)}', not '{payload}'.");

    public Task SeesAsync(string topic) => UntilAsync(() => Last.ContainsKey(topic), () => $"Nothing on {topic}.");

    public Task SayAsync(string topic, string payload) => _client.PublishStringAsync(topic, payload);

    public void Dispose() => _client.Dispose();
}
