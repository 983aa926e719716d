using NanoBed.Formats;
using NanoBed.Service.Alerts;
using NanoBed.Service.Storage;
using NanoBed.Service.Tests.Harness;

namespace NanoBed.Service.Tests.Storage;

public sealed class PostgresStoreTests(SharedPostgres postgres) : StoreContract
{
    private string _database;

    private string ConnectionString => _database ??= $"{postgres.Server.NewDatabase()};Timeout=120";

    [Fact]
    public async Task NodesThatStartTogetherMakeTheTablesOnceAndAgreeOnTheirDatabase()
    {
        var nodes = Enumerable.Range(0, 6).Select(_ => new PostgresDatabase(ConnectionString)).ToList();
        await using var other = new PostgresDatabase(postgres.Server.NewDatabase());
        var identity = Assert.Single((await Task.WhenAll(nodes.Select(node => node.IdentityAsync()))).Distinct());
        Assert.NotEqual(identity, await other.IdentityAsync());
        await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
    }

    [Fact]
    public async Task OfHoldersThatStoreTheSamePacketsAtOnceOneWins()
    {
        await using var store = new Store(Open());
        var now = DateTimeOffset.UtcNow;
        var overtaken = await Task.WhenAll(Enumerable.Range(0, 8).Select(holder =>
        {
            var journal = new Journal();
            journal.Add(new Chunk(1, 0, 10, now, now, 0, [1]));
            journal.Add(new Alert(AlertKind.NoTurn, now.AddMilliseconds(holder), "No turn"));
            return journal.CommitAsync(store.Database, "bed");
        }));

        Assert.Single(overtaken, boots => boots.Count == 0);
        Assert.Single(await store.Packets.ChunksAsync("bed", now.AddHours(-1), now.AddHours(1)).ToListAsync());
        Assert.Single(await store.Alerts.StandingAsync("bed"));
    }

    [Fact]
    public async Task NodesThatPruneAtOnceTakeTheExcessOnce()
    {
        await using var database = Open();
        await database.WriteAsync(sql => sql.ExecuteScriptAsync(
            "INSERT INTO chunks SELECT n, 'bed', 1, n, 1, 0, 0, 0, 1000, '' FROM generate_series(1, 20000) n"));
        await Task.WhenAll(Enumerable.Range(0, 4).Select(async node =>
        {
            await Task.Delay(5 * node);
            await new Retention(database, new(PacketGigabytes: 0.012)).PruneAsync(DateTimeOffset.UtcNow);
        }));
        Assert.Equal(12_000, await database.ReadAsync(sql => sql.NumberAsync($"SELECT COUNT(*) FROM chunks")));
    }

    [Fact]
    public async Task AWrongPasswordIsARefusalThatDoesNotQuoteIt()
    {
        await using var database = new PostgresDatabase($"{ConnectionString};Password=hunter2");
        var error = await Assert.ThrowsAsync<StoreException>(database.MigrateAsync);
        Assert.True(PostgresDatabase.IsRefusal(error));
        Assert.Contains("password authentication failed", error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
    }

    [Fact]
    public async Task ADatabaseThatCannotHoldEveryNameIsRefused()
    {
        await using var database =
            new PostgresDatabase(postgres.Server.NewDatabase("TEMPLATE template0 ENCODING 'LATIN1'"));
        Assert.Contains("LATIN1", (await Assert.ThrowsAsync<InputException>(database.MigrateAsync)).Message);
    }

    private protected override Database Open() => new PostgresDatabase(ConnectionString);
}
