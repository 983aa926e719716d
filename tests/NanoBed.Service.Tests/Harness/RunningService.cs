using System.Net.Http.Json;
using System.Text.Json;
using NanoBed.Formats.Devices;
using NanoBed.Service.Beds;
using NanoBed.Service.Links;

namespace NanoBed.Service.Tests.Harness;

/// <summary>The whole service in this process, on free loopback ports.</summary>
internal sealed class RunningService(HostService host, ScratchFolder folder) : IAsyncDisposable
{
    public static readonly ServiceSettings Loopback = new() { Port = 0, DeviceListen = "127.0.0.1" };

    public HostService Host => host;

    public HttpClient Http { get; } = new() { BaseAddress = host.Address };

    public static async Task<RunningService> StartAsync(
        ServiceSettings settings = null, string token = null, string dataFolder = null)
    {
        var folder = new ScratchFolder();
        return new(
            await HostService.StartAsync(new(dataFolder ?? folder.Root, settings ?? Loopback, token), default), folder);
    }

    public async Task<DeviceFile> AddDeviceAsync(string name = "Bed")
    {
        var device = await host.Get<BedRegistry>().AddAsync(name, []);
        return device with { Hosts = [(await host.Get<DeviceListener>().Bound).ToString()] };
    }

    public Task<JsonElement> GetAsync(string path) => Http.GetFromJsonAsync<JsonElement>($"api/v1/{path}");

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await host.DisposeAsync();
        folder.Dispose();
    }
}
