namespace NanoBed.Boards;

internal static class Esp32S3Program
{
    public static void Main()
    {
        var platform = new Esp32Platform();
        var board = Esp32S3Board.Describe(Board.OutboxBytesFor((int)(long)platform.FreeMemoryBytes()));
        Esp32Platform.RoutePins(board);
        platform.Run(board);
    }
}
