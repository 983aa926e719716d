using System.Data.Common;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Tests.Harness;

/// <summary>Stands before a real database, and fails its writes on demand.</summary>
internal sealed class FlakyDatabase(Database inner) : Database
{
    private readonly List<Task> _writes = [];

    public bool RefusesWrites { get; set; }

    /// <summary>The next write is committed, but its caller is told that it failed.</summary>
    public bool LosesNextAnswer { get; set; }

    public async Task SettleAsync()
    {
        Task[] writes;
        lock (_writes)
        {
            writes = [.. _writes];
            _writes.Clear();
        }

        await Task.WhenAll(writes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public override Task ReclaimAsync() => inner.ReclaimAsync();

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => inner.ReadAsync(work);

    public override ValueTask DisposeAsync() => inner.DisposeAsync();

    protected override async Task WriteCoreAsync(Func<Sql, Task> work)
    {
        var write = RefusesWrites ? throw new IOException("No space left on device") : inner.WriteAsync(work);
        lock (_writes)
        {
            _writes.Add(write);
        }

        await write;
        if (LosesNextAnswer)
        {
            LosesNextAnswer = false;
            throw new IOException("The connection broke after the commit");
        }
    }

    protected override Task<DbConnection> OpenForReadingAsync() => throw new NotSupportedException();
}
