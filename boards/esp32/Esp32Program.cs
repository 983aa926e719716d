namespace NanoBed.Boards;

internal static class Esp32Program
{
    public static void Main()
    {
        var platform = new Esp32Platform();
        var board = Esp32Board.Describe(Board.OutboxBytesFor((int)(long)platform.FreeMemoryBytes()));
        Esp32Platform.RoutePins(board);
        platform.Run(board);
    }
}
