using System.Diagnostics;
using System.Security.Cryptography;

namespace NanoBed.Tests.Servers;

/// <summary>A real Redis from Debian's package, on a free loopback port, with a password and mutual TLS.</summary>
internal sealed class RedisServer : IDisposable
{
    private const string Program = "/usr/bin/redis-server";

    private readonly string _folder = Directory.CreateTempSubdirectory("nanobed-redis-").FullName;
    private readonly int _port = Loopback.FreePort();
    private Process? _process;

    public RedisServer(Authority authority)
    {
        authority.Issue(_folder);
        File.WriteAllLines($"{_folder}/redis.conf",
        [
            "bind 127.0.0.1", "port 0", $"tls-port {_port}", $"requirepass {Password}",
            $"tls-cert-file {Authority.NodeFile}", $"tls-key-file {Authority.NodeFile}",
            $"tls-ca-cert-file {Authority.OwnFile}", "appendonly yes", "appendfsync always",
        ]);
        Start();
    }

    public static bool IsInstalled => File.Exists(Program);

    public string Password { get; } = RandomNumberGenerator.GetHexString(24);

    public string ConnectionString => $"127.0.0.1:{_port},password={Password},ssl=true";

    public void Start()
    {
        _process = Process.Start(new ProcessStartInfo(Program, ["redis.conf"])
        {
            WorkingDirectory = _folder,
            RedirectStandardOutput = true,
        })!;
        var log = "";
        while (!log.Contains("Ready to accept connections"))
        {
            log += _process.StandardOutput.ReadLine() ?? throw new IOException($"Redis ended: {log}");
        }

        // A full pipe would stop the server.
        _ = _process.StandardOutput.ReadToEndAsync();
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Starts again with nothing, as a Redis without persistence does.</summary>
    public void Forget()
    {
        Kill();
        Directory.Delete($"{_folder}/appendonlydir", recursive: true);
        Start();
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(_folder, recursive: true);
    }
}
