using System.Globalization;
using System.Text.RegularExpressions;
using NanoBed.Cli.Common;
using NanoBed.Formats;

namespace NanoBed.Cli.Flashing;

/// <summary>Carries out a plan, or prints it. The first step that fails ends it.</summary>
internal static partial class Flasher
{
    // A board that has just been given a runtime formats its storage before it answers.
    private const int FirstContactAttempts = 3;
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(2);

    public static void Print(FlashPlan plan)
    {
        if (File.Exists(plan.Image))
        {
            DeploymentImage.Check(plan.Image, plan.Target);
        }
        else
        {
            Terminal.Warn($"There is no image {plan.Image} yet. {plan.Target.HowToBuild}");
        }

        foreach (var (index, step) in plan.Steps("PRIVATE-FOLDER").Index())
        {
            Console.WriteLine(Terminal.Printable($"{index + 1}. {step.Title}"));
            if (step.Arguments.Length > 0)
            {
                Console.WriteLine(Terminal.Printable($"   nanoff {string.Join(' ', step.Arguments.Select(Quoted))}"));
            }
        }
    }

    public static async Task RunAsync(FlashPlan plan, string? nanoffPath, CancellationToken token)
    {
        var (assemblies, nanoff) = FindImageAndTool(plan, nanoffPath);
        var password = plan.WifiName is null ? null : await Task.Run(WifiNetwork.ReadPassword).WaitAsync(token);
        using var folder = new PrivateFolder();
        plan.Prepare(folder.Path, password);
        foreach (var (index, step) in plan.Steps(folder.Path).Index())
        {
            Terminal.Say($"{index + 1}. {step.Title}");
            if (step.Kind == StepKind.Card)
            {
                WriteCard(plan);
                continue;
            }

            var result = await nanoff.RunAsync(step.Arguments, password, token);
            for (var n = 1; step.Kind == StepKind.Compare && result.ExitCode != 0 && n < FirstContactAttempts; n++)
            {
                await Task.Delay(BootTime, token);
                result = await nanoff.RunAsync(step.Arguments, password, token);
            }

            Judge(step, result);
            if (step.Kind == StepKind.Compare)
            {
                CompareNativeMethods(assemblies, result);
            }
        }

        Terminal.Say(plan.CardFolder is null
            ? "Done. Check the device with 'nanobed doctor'."
            : "Done. Eject the card, put it in the board and press reset. Then check it with 'nanobed doctor'.");
    }

    /// <summary>Names both if both are missing, as they are on a first try.</summary>
    private static (List<ImageAssembly>, Nanoff) FindImageAndTool(FlashPlan plan, string? nanoffPath)
    {
        var problems = new List<string>();
        var image = Attempt(() => DeploymentImage.Check(plan.Image, plan.Target));
        var nanoff = Attempt(() => Nanoff.Find(nanoffPath));
        return problems.Count == 0 ? (image!, nanoff!) : throw new InputException(string.Join('\n', problems));

        T? Attempt<T>(Func<T> find)
        {
            try
            {
                return find();
            }
            catch (InputException error)
            {
                problems.Add(error.Message);
                return default;
            }
        }
    }

    private static void WriteCard(FlashPlan plan)
    {
        foreach (var (name, content) in plan.Files)
        {
            var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            using var file = new FileStream(Path.Combine(plan.CardFolder!, name), options);
            file.Write(content);
            file.Flush(flushToDisk: true);
        }
    }

    private static void Judge(FlashStep step, NanoffResult result)
    {
        // nanoff exits with 0 when it could not store a file.
        if (result.ExitCode != 0 || result.Lines.Any(line => line.Contains("deploying content file")))
        {
            var advice = step.Kind == StepKind.Runtime
                ? "Check the port and the cable. Some ESP32 boards need BOOT held down while nanoff connects."
                : "Press the board's reset button, check the port's name, and run this again with --keep-runtime.";
            throw new InputException($"nanoff failed at the step '{step.Title}'. {advice}");
        }
    }

    /// <summary>An application whose libraries do not match the runtime never starts, and says nothing.</summary>
    private static void CompareNativeMethods(List<ImageAssembly> assemblies, NanoffResult details)
    {
        var native = details.Lines.Select(line => NativeAssembly().Match(line)).Where(match => match.Success).ToList();
        if (native.Count == 0)
        {
            Terminal.Warn("nanoff listed no native assemblies, so the runtime was not compared with the image.");
        }

        var different = native
            .Where(match => assemblies.Exists(assembly => assembly.Name == match.Groups["name"].Value
                && assembly.NativeChecksum != 0
                && assembly.NativeChecksum.ToString("X8", CultureInfo.InvariantCulture) != match.Groups["sum"].Value))
            .Select(match => $"{match.Groups["name"]} {match.Groups["version"]}")
            .ToList();
        if (different.Count > 0)
        {
            throw new InputException(
                $"The image would not start: it was not built for this runtime's {string.Join(", ", different)}. "
                + "Give an earlier --runtime-version, or update the packages and build again; see docs/flashing.md.");
        }
    }

    private static string Quoted(string argument) =>
        PlainWord().IsMatch(argument) ? argument : $"'{argument.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"(?<name>[\w.]+) v(?<version>[\d.]+), checksum 0x(?<sum>[0-9A-F]{8})")]
    private static partial Regex NativeAssembly();

    [GeneratedRegex(@"\A[\w./:=-]+\z")]
    private static partial Regex PlainWord();
}
