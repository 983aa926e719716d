using System.IO;

namespace NanoBed.Boards;

internal static class Stm32F769Program
{
    public static void Main()
    {
        // The runtime does not mount a card that was in its slot at power-up.
        DriveInfo.MountRemovableVolumes();
        new Stm32Platform().Run(Stm32F769Board.Describe(Board.LargeOutboxBytes));
    }
}
