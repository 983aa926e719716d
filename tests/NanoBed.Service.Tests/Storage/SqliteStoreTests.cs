using NanoBed.Service.Storage;

namespace NanoBed.Service.Tests.Storage;

public sealed class SqliteStoreTests : StoreContract, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private protected override Database Open() => new SqliteDatabase(_folder.Root);
}
