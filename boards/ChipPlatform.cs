using System;
using System.IO;
using System.Threading;
using NanoBed.Firmware;

namespace NanoBed.Boards;

/// <summary>What every chip that runs nanoFramework does alike.</summary>
/// <param name="drive">Where the device's files are, such as <c>I:\</c>.</param>
internal abstract class ChipPlatform(string drive) : Platform
{
    private const int LeastYieldUs = 1_000;

    /// <summary>Never returns.</summary>
    public void Run(Board board)
    {
        var monitor = new BedMonitor(board.StoredWiring(this), this);
        while (true)
        {
            monitor.RunTick();
        }
    }

    public override void WaitUntil(long timeUs)
    {
        // nanoCLR changes threads only after 20 ms or at a yield. This gives the thread that connects the idle end of
        // a tick; it would otherwise get its turn in the middle of a scan.
        while (timeUs - NowUs() > LeastYieldUs)
        {
            Thread.Sleep(0);
        }

        while (NowUs() < timeUs)
        {
        }
    }

    /// <summary>On these chips <see cref="Random"/> reads the hardware's generator.</summary>
    public override uint NewBootId()
    {
        var bytes = new byte[4];
        new Random().NextBytes(bytes);
        return BitConverter.ToUInt32(bytes, 0);
    }

    /// <summary>nanoCLR tells this only by collecting garbage. Small, regular pauses suit the loop.</summary>
    public override uint FreeMemoryBytes() => nanoFramework.Runtime.Native.GC.Run(compactHeap: false);

    public override byte[]? ReadFile(string name)
    {
        try
        {
            return File.Exists(drive + name) ? File.ReadAllBytes(drive + name) : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    public override bool WriteFile(string name, byte[] content)
    {
        try
        {
            File.WriteAllBytes(drive + name, content);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
