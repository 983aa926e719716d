using NanoBed.Tests.Servers;

[assembly: AssemblyFixture(typeof(NanoBed.Service.Tests.Harness.SharedPostgres))]

namespace NanoBed.Service.Tests.Harness;

/// <summary>One PostgreSQL for all tests that need not stop it. It starts when first asked for.</summary>
public sealed class SharedPostgres : IDisposable
{
    private readonly Lazy<PostgresServer> _server = new(() => new PostgresServer());

    /// <summary>Skips the calling test, visibly, when PostgreSQL is absent.</summary>
    internal PostgresServer Server
    {
        get
        {
            Assert.SkipUnless(PostgresServer.IsInstalled, "PostgreSQL is not installed; tools/test.sh installs it.");
            return _server.Value;
        }
    }

    public void Dispose()
    {
        if (_server.IsValueCreated)
        {
            _server.Value.Dispose();
        }
    }
}
