using System.Diagnostics;
using NanoBed.Cli.Common;
using NanoBed.Formats;

namespace NanoBed.Cli.Flashing;

internal sealed record NanoffResult(int ExitCode, IReadOnlyList<string> Lines);

/// <summary>nanoFramework's flashing tool.</summary>
internal sealed class Nanoff(string path)
{
    /// <summary>Finds it on the PATH, or where <c>dotnet tool</c> puts it, unless a path is given.</summary>
    public static Nanoff Find(string? given)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var candidates = given is not null ? [given] : (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(Path.Combine(home, ".dotnet", "tools"))
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"));
        return candidates.FirstOrDefault(File.Exists) is { } found
            ? new Nanoff(Path.GetFullPath(found))
            : throw new InputException(
                $"{given ?? "nanoff"} was not found. Install it with 'dotnet tool install -g nanoff'.");
    }

    /// <summary>Runs it to its end, and passes on what it prints, less the secret.</summary>
    public async Task<NanoffResult> RunAsync(IEnumerable<string> arguments, string? secret, CancellationToken token)
    {
        using var process = Start(arguments);
        var lines = new List<string>();
        try
        {
            await Task.WhenAll(RelayAsync(process.StandardOutput), RelayAsync(process.StandardError)).WaitAsync(token);
            await process.WaitForExitAsync(token);
            return new NanoffResult(process.ExitCode, lines);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }

        async Task RelayAsync(StreamReader reader)
        {
            while (await reader.ReadLineAsync(token) is { } line)
            {
                lock (lines)
                {
                    lines.Add(string.IsNullOrEmpty(secret) ? line : line.Replace(secret, "***"));
                    Terminal.Say($"  {lines[^1]}");
                }
            }
        }
    }

    private Process Start(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove(WifiNetwork.PasswordVariable);

        // It would otherwise report its arguments to its makers.
        start.Environment.TryAdd("NANOFRAMEWORK_TELEMETRY_OPTOUT", "1");
        try
        {
            return Process.Start(start)!;
        }
        catch (System.ComponentModel.Win32Exception error)
        {
            throw new InputException($"Cannot run {path}: {error.Message}", error);
        }
    }
}
