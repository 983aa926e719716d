using System.CommandLine;
using NanoBed.Cli.Common;
using NanoBed.Formats;
using NanoBed.Service;
using NanoBed.Service.Storage;

namespace NanoBed.Cli.Verbs;

internal sealed class MoveToPostgresVerb : IVerb
{
    public Command Build()
    {
        var command = new Command("move-to-postgres", "Copies a data folder's store into a cluster's empty database.")
            .WithExample("nanobed move-to-postgres --data beds");
        var data = new DataFlag(command);
        command.SetAction((parse, stop) => RunAsync(data.Folder(parse), data.Settings(parse), stop));
        return command;
    }

    private static async Task RunAsync(string folder, ServiceSettings settings, CancellationToken stop)
    {
        var cluster = settings.Cluster ?? throw new InputException(
            $"{Path.Combine(folder, ServiceSettings.FileName)} needs a cluster section first, "
            + "or 'nanobed serve' would go on with SQLite.");
        var address = new PostgresAddress(cluster.RequireDatabase());
        var moved = await StoreMove.RunAsync(folder, address, stop);
        Console.WriteLine("table,rows");
        moved.ForEach(table => Console.WriteLine($"{table.Table},{table.Rows}"));
        Terminal.Say(
            $"Everything is in the {address}. {SqliteDatabase.FileName} is no longer used: keep it as a backup, "
            + "or delete it.");
    }
}
