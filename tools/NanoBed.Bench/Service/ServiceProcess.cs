using System.Diagnostics;
using System.Net.Http.Json;
using NanoBed.Formats.Devices;
using NanoBed.Tests.Servers;

namespace NanoBed.Bench.Service;

/// <summary><c>nanobed serve</c> in a process of its own, on loopback and a fresh data folder.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nanobed-bench-");
    private readonly int _devicePort = Loopback.FreePort();

    public ServiceProcess()
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "nanobed.dll"), "serve", "--data", _folder.FullName, "--port", "0",
            "--device-listen", "127.0.0.1", "--device-port", $"{_devicePort}",
        ];
        Process = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Process.BeginErrorReadLine();
        Http = new HttpClient
        {
            BaseAddress = new Uri(Process.StandardOutput.ReadLine()!),
            Timeout = Timeout.InfiniteTimeSpan
        };
    }

    public Process Process { get; }

    public HttpClient Http { get; }

    public async Task<DeviceFile> AddDeviceAsync(string name)
    {
        using var response =
            await Http.PostAsJsonAsync("api/v1/beds", new { name, hosts = new[] { $"127.0.0.1:{_devicePort}" } });
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<DeviceFile>())!;
    }

    public void Dispose()
    {
        Http.Dispose();
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        _folder.Delete(recursive: true);
    }
}
