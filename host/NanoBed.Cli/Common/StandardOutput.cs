using Microsoft.Win32.SafeHandles;
using NanoBed.Formats.Output;

namespace NanoBed.Cli.Common;

/// <summary>Buffered, so that a command that fails early prints nothing.</summary>
internal sealed class StandardOutput : IOutput
{
    private const int BufferBytes = 1 << 16;
    private const int Descriptor = 1;
    private const int BrokenPipe = 32;

    public Stream Stream { get; } = new BufferedStream(OpenRaw(), BufferBytes);

    /// <summary>Whether the error says that the reader went away, as `head` does.</summary>
    public static bool WasClosed(IOException error) => error.HResult == BrokenPipe;

    public void Commit()
    {
        Terminal.ClearProgress();
        Stream.Flush();
    }

    public void Dispose()
    {
        // Disposing of the stream would flush what was not committed.
    }

    // The console's own stream hides a closed pipe, so the command would work on for nobody.
    private static Stream OpenRaw()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(Descriptor, ownsHandle: false), FileAccess.Write, 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
