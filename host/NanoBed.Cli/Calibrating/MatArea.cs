using System.CommandLine;
using NanoBed.Analysis.Calibration;
using NanoBed.Cli.Common;

namespace NanoBed.Cli.Calibrating;

/// <summary>
/// --cell-cm2 and --plate-cm2: the area that turns a weight into pressure, and so which mat is meant.
/// </summary>
internal sealed class MatArea
{
    public const double LeastCm2 = 0.01;
    public const double MostCm2 = 20_000;

    private readonly Option<double?> _cell = new Option<double?>(FlagFor(MatKind.Resistive))
    {
        Description = "For a resistive mat: the distance between rows times that between columns.",
        HelpName = "AREA",
    }.InRange(LeastCm2, MostCm2);

    private readonly Option<double?> _plate = new Option<double?>(FlagFor(MatKind.Proximity))
    {
        Description = "For a proximity mat: the area of the flat plate that covers its sensors.",
        HelpName = "AREA",
    }.InRange(LeastCm2, MostCm2);

    public MatArea(Command command)
    {
        command.Add(_cell);
        command.Add(_plate);
    }

    public static string FlagFor(MatKind kind) => kind == MatKind.Resistive ? "--cell-cm2" : "--plate-cm2";

    public (MatKind Kind, double Cm2)? Given(ParseResult parse) =>
        Choose(parse.GetValue(_cell), parse.GetValue(_plate));

    private (MatKind, double)? Choose(double? cellCm2, double? plateCm2) => (cellCm2, plateCm2) switch
    {
        (null, null) => null,
        ({ } cell, null) => (MatKind.Resistive, cell),
        (null, { } plate) => (MatKind.Proximity, plate),
        _ => throw new UsageException($"Give {_cell.Name} or {_plate.Name}: one mat is calibrated at a time."),
    };
}
