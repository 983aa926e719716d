namespace NanoBed.Boards;

internal static class Stm32F769Program
{
    public static void Main()
    {
        var platform = new Stm32Platform();
        platform.MountCard();
        platform.Run(Stm32F769Board.Describe(Board.LargeOutboxBytes));
    }
}
