using System.CommandLine;
using System.Globalization;

namespace NanoBed.Cli.Metrology;

/// <summary>--weights: the whole mass on the mat in each loaded stretch.</summary>
internal sealed class WeightsFlag
{
    public const string Form = "a mass from 1 g to 1000 kg, such as 2.5, 2.5kg, 500g or 5lb";

    private const double LeastKg = 0.001;
    private const double MostKg = 1000;

    private static readonly (string Suffix, double Kg)[] Units = [("kg", 1), ("g", 0.001), ("lb", 0.45359237), ("", 1)];

    private readonly Option<double[]> _weights = new("--weights")
    {
        Description = "The whole mass on the mat for each load, in order: kilograms, or with g or lb.",
        HelpName = "KG,KG,...",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            var words = result.Tokens.SelectMany(token => token.Value.Split(',')).ToList();
            if (words.Find(word => ParseKg(word) is null) is { } bad)
            {
                result.AddError($"Each of --weights must be {Form}, not '{bad}'.");
            }

            return [.. words.Select(ParseKg).OfType<double>()];
        },
    };

    public WeightsFlag(Command command) => command.Add(_weights);

    public static double? ParseKg(string text)
    {
        var word = text.Trim();
        var (suffix, kg) = Units.First(unit => word.EndsWith(unit.Suffix, StringComparison.OrdinalIgnoreCase));
        return double.TryParse(word[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number * kg is >= LeastKg and <= MostKg
                ? number * kg
                : null;
    }

    public double[] Kg(ParseResult parse) => parse.GetValue(_weights) ?? [];
}
