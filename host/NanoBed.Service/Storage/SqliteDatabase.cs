using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace NanoBed.Service.Storage;

/// <summary>
/// The default store: one file in the data folder. One thread writes, and commits whatever has queued up together, so
/// that many beds share each flush to the disk.
/// </summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "nanobed.db";
    private const int MaxWritesPerCommit = 256;
    private const int IoError = 10;
    private const int DiskFull = 13;
    private const int CannotOpen = 14;

    private readonly string _path;
    private readonly BlockingCollection<Write> _writes = [];
    private readonly Task _writer;
    private SqliteConnection? _connection;

    public SqliteDatabase(string folder)
    {
        _path = Path.GetFullPath(Path.Combine(folder, FileName));
        _writer = Task.Factory.StartNew(WriteAll, TaskCreationOptions.LongRunning);
    }

    public override Task ReclaimAsync() => WriteAsync(sql => sql.QueryAsync($"PRAGMA incremental_vacuum", _ => 0));

    public override async ValueTask DisposeAsync()
    {
        _writes.CompleteAdding();
        await _writer;
        using var pooled = Connection(SqliteOpenMode.ReadWrite, pooled: true);
        SqliteConnection.ClearPool(pooled);
        _connection?.Dispose();
    }

    protected override Task WriteCoreAsync(Func<Sql, Task> work)
    {
        var write = new Write(work, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _writes.Add(write);
        return write.Done.Task;
    }

    protected override async Task<DbConnection> OpenForReadingAsync()
    {
        // On a full disk the log's index cannot be made. With no log there is nothing in it, so the file alone will do.
        var isFrozen = _connection is null && Problem is not null
            && new FileInfo($"{_path}-wal") is not { Exists: true, Length: > 0 };
        var connection = isFrozen
            ? new SqliteConnection(new SqliteConnectionStringBuilder
            {
                DataSource = $"{new Uri(_path).AbsoluteUri}?immutable=1",
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString())
            : Connection(SqliteOpenMode.ReadWrite, pooled: true);
        await connection.OpenAsync();
        return connection;
    }

    protected override string Describe(Exception error)
    {
        var isFull = error is SqliteException { SqliteErrorCode: DiskFull }
            || (error is IOException or SqliteException { SqliteErrorCode: IoError or CannotOpen } && HasNoRoom());
        return isFull ? $"The disk that holds {_path} is full." : $"{_path} cannot be used: {error.Message}";
    }

    private bool HasNoRoom()
    {
        const long LeastBytes = 1 << 20;
        var folder = new FileInfo(_path).Directory;
        while (folder is { Exists: false })
        {
            folder = folder.Parent;
        }

        return folder is not null && new DriveInfo(folder.FullName).AvailableFreeSpace < LeastBytes;
    }

    private SqliteConnection Connection(SqliteOpenMode mode, bool pooled) =>
        new(new SqliteConnectionStringBuilder { DataSource = _path, Mode = mode, Pooling = pooled }.ToString());

    private void WriteAll()
    {
        foreach (var first in _writes.GetConsumingEnumerable())
        {
            List<Write> writes = [first];
            while (writes.Count < MaxWritesPerCommit && _writes.TryTake(out var next))
            {
                writes.Add(next);
            }

            // After a failure each is tried alone, so that one bad write does not fail its neighbours.
            if (writes.Count == 1 || Commit(writes) is not null)
            {
                writes.ForEach(write => write.Error = Commit([write]));
            }

            writes.ForEach(write => write.Complete());
        }
    }

    // SQLite's asynchronous calls all complete at once, so waiting on them here blocks nothing else.
    private Exception? Commit(List<Write> writes)
    {
        try
        {
            _connection ??= OpenAndMigrate();
            using var transaction = _connection.BeginTransaction();
            var sql = new Sql(_connection, transaction);
            writes.ForEach(write => write.Work(sql).GetAwaiter().GetResult());
            transaction.Commit();
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private SqliteConnection OpenAndMigrate()
    {
        PrivateFolder.Create(Path.GetDirectoryName(_path)!);
        var connection = Connection(SqliteOpenMode.ReadWriteCreate, pooled: false);
        try
        {
            connection.Open();
            new Sql(connection).ExecuteScriptAsync(
                """
                PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
                PRAGMA journal_size_limit = 16777216;
                """).GetAwaiter().GetResult();
            using var transaction = connection.BeginTransaction();
            Migrations.ApplyAsync(new Sql(connection, transaction), "BLOB", "INTEGER PRIMARY KEY").GetAwaiter()
                .GetResult();
            transaction.Commit();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private sealed record Write(Func<Sql, Task> Work, TaskCompletionSource Done)
    {
        public Exception? Error { get; set; }

        public void Complete() => Done.SetFromTask(Error is null ? Task.CompletedTask : Task.FromException(Error));
    }
}
