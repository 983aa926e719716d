using System.Runtime.InteropServices;
using System.Text;

namespace NanoBed.Service.Tests.Exports;

/// <summary>EDFlib, the reader of EDFbrowser, which refuses any file that strays from the specification.</summary>
internal static class EdfLib
{
    private const string Library = "libedf.so.1";
    private const int AllAnnotations = 2;

    // More than its header structure takes, which begins with the handle and the file's type or an error.
    private const int HeaderInts = 1 << 20;
    private const int EdfPlus = 1;

    // The library keeps its open files in one table.
    private static readonly Lock Gate = new();

    /// <summary>The digital values of every signal.</summary>
    public static int[][] Read(string path, int mostSamples)
    {
        Assert.SkipUnless(
            NativeLibrary.TryLoad(Library, out _), "libedf1 is not installed; tools/test.sh installs it.");
        lock (Gate)
        {
            var header = new int[HeaderInts];
            var result = Open(Encoding.UTF8.GetBytes($"{path}\0"), header, AllAnnotations);
            var (handle, type, signalCount) = (header[0], header[1], header[2]);
            Assert.Equal((0, EdfPlus), (result, type));
            var samples = new int[mostSamples];
            int[][] signals =
                [.. Enumerable.Range(0, signalCount)
                    .Select(i => samples[..ReadSamples(handle, i, mostSamples, samples)])];
            Assert.Equal(0, Close(handle));
            return signals;
        }
    }

    [DllImport(Library, EntryPoint = "edfopen_file_readonly")]
    private static extern int Open(byte[] path, [Out] int[] header, int annotations);

    [DllImport(Library, EntryPoint = "edfread_digital_samples")]
    private static extern int ReadSamples(int handle, int signal, int count, [Out] int[] samples);

    [DllImport(Library, EntryPoint = "edfclose_file")]
    private static extern int Close(int handle);
}
