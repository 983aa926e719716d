using System.Runtime.InteropServices;

namespace NanoBed.Cli.Tests;

/// <summary>A serial port whose far end is the test. Like a cable, it loses what nobody reads in time.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWrite = 2;
    private const int NoControllingTerminal = 0x100;
    private const int NonBlocking = 0x800;
    private const int CloseOnExec = 0x80000;

    private readonly int _master;

    public PseudoTerminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The pseudo-terminal is opened with Linux's flags.");
        _master = posix_openpt(ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        Assert.Equal(0, unlockpt(_master));
        PortName = Marshal.PtrToStringAnsi(ptsname(_master));
    }

    public string PortName { get; }

    public void Write(ReadOnlySpan<byte> bytes) => _ = write(_master, bytes.ToArray(), bytes.Length);

    /// <summary>What the other end has written so far.</summary>
    public byte[] Read()
    {
        var bytes = new byte[256];
        return bytes[..(int)Math.Max(0, read(_master, bytes, bytes.Length))];
    }

    public void Dispose() => _ = close(_master);

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int descriptor);

    [DllImport("libc")]
    private static extern nint ptsname(int descriptor);

    [DllImport("libc")]
    private static extern nint write(int descriptor, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern nint read(int descriptor, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern int close(int descriptor);
}
