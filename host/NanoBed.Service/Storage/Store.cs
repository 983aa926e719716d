namespace NanoBed.Service.Storage;

/// <summary>A database and its tables.</summary>
internal sealed class Store(Database database) : IAsyncDisposable
{
    public Database Database => database;

    public BedTable Beds { get; } = new(database);

    public PacketTable Packets { get; } = new(database);

    public TimelineTable Timeline { get; } = new(database);

    public AlertTable Alerts { get; } = new(database);

    public ModelTable Models { get; } = new(database);

    public static Store Open(string dataFolder) => new(new SqliteDatabase(dataFolder));

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
