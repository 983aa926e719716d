using System.CommandLine;
using System.Numerics;

namespace NanoBed.Cli.Common;

internal static class CommandExtensions
{
    /// <summary>Refuses, as bad usage, a value outside the range. Both ends are allowed.</summary>
    public static Option<T> InRange<T>(this Option<T> option, T min, T max)
        where T : struct, INumber<T> => CheckRange(option, min, max);

    /// <inheritdoc cref="InRange{T}(Option{T}, T, T)"/>
    public static Option<T?> InRange<T>(this Option<T?> option, T min, T max)
        where T : struct, INumber<T> => CheckRange(option, min, max);

    /// <summary>Adds a command line to the end of the verb's --help.</summary>
    public static Command WithExample(this Command command, string commandLine)
    {
        HelpWithExamples.Add(command, commandLine);
        return command;
    }

    private static TOption CheckRange<TOption, T>(TOption option, T min, T max)
        where TOption : Option
        where T : struct, INumber<T>
    {
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens)
            {
                // A comma is refused because the parser would read 12,5 as 125.
                if (token.Value.Contains(',') || !T.TryParse(token.Value, null, out var value)
                    || !(value >= min && value <= max))
                {
                    var kind = T.IsZero(T.One / (T.One + T.One)) ? "a whole number" : "a number";
                    result.AddError($"{option.Name} takes {kind} from {min} to {max}, not '{token.Value}'.");
                }
            }
        });
        return option;
    }
}
