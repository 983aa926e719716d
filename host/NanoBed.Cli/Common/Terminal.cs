using System.Diagnostics;

namespace NanoBed.Cli.Common;

/// <summary>Standard error: warnings, errors and, on a terminal, one line of progress.</summary>
internal static class Terminal
{
    private static readonly TimeSpan FirstProgress = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.2);
    private static readonly Stopwatch Clock = Stopwatch.StartNew();
    private static readonly Lock Gate = new();
    private static TimeSpan _nextProgress = FirstProgress;
    private static int _progressWidth;

    public static void Warn(string message) => Say($"warning: {message}");

    public static void Error(string message) => Say($"error: {message}");

    public static void Say(string message)
    {
        lock (Gate)
        {
            ClearProgress();
            Console.Error.WriteLine(Printable(message));
        }
    }

    /// <summary>Cheap enough to call often, from any thread. A short command shows nothing.</summary>
    public static void Progress(string activity, double fraction)
    {
        if (Console.IsErrorRedirected || Clock.Elapsed < _nextProgress)
        {
            return;
        }

        lock (Gate)
        {
            _nextProgress = Clock.Elapsed + ProgressInterval;
            var line = $"{Printable(activity)} {100 * Math.Clamp(fraction, 0, 1):F0}%".PadRight(_progressWidth);
            Console.Error.Write($"\r{line}\r");
            _progressWidth = line.Length;
        }
    }

    public static void ClearProgress()
    {
        lock (Gate)
        {
            if (_progressWidth > 0)
            {
                Console.Error.Write($"\r{new string(' ', _progressWidth)}\r");
                _progressWidth = 0;
            }
        }
    }

    /// <summary>Keeps control characters in a file's text from steering the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '?' : letter));
}
