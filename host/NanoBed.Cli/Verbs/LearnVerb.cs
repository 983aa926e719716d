using System.CommandLine;
using NanoBed.Analysis.FewSensors;
using NanoBed.Cli.Common;
using NanoBed.Cli.Learning;
using NanoBed.Formats;
using NanoBed.Formats.Models;
using NanoBed.Protocol;

namespace NanoBed.Cli.Verbs;

internal sealed class LearnVerb : IVerb
{
    private readonly Option<int> _sensors = new Option<int>("--sensors")
    {
        Description = "How many sensors to place.",
        HelpName = "K",
        Required = true,
    }.InRange(1, MatLayout.MaxSites);

    private readonly Option<string> _method = new Option<string>("--method")
    {
        Description = "auto also uses earlier readings; ksvd and mksvd learn a dictionary alone.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "ksvd", "mksvd");

    private readonly Option<string> _sites = new Option<string>("--sites")
    {
        Description = "greedy takes the cells that explain the most; peaks takes those of a foot's four regions.",
        DefaultValueFactory = _ => "greedy",
    }.AcceptOnlyFromAmong("greedy", "peaks");

    private readonly Option<bool> _register = new("--register")
    {
        Description = "Split the frames into steps, and align each with the first. For a platform, not an insole.",
    };

    private readonly Option<bool> _large = new("--large") { Description = "Each sensor averages 3x3 cells." };

    private readonly Option<int> _atoms = new Option<int>("--dictionary")
    {
        Description = "The atoms in the dictionary.",
        HelpName = "N",
        DefaultValueFactory = _ => ModelLearner.DefaultAtoms,
    }.InRange(1, SensorModel.MaxAtoms);

    private readonly Option<int> _sparsity = new Option<int>("--atoms")
    {
        Description = "The sparsity: how many atoms make one image.",
        HelpName = "S",
        DefaultValueFactory = _ => ModelLearner.DefaultSparsity,
    }.InRange(1, MatLayout.MaxSites);

    private readonly Option<int> _seed = new Option<int>("--seed")
    {
        Description = "Draws the first atoms, and the sites beyond the four peaks.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    }.InRange(0, int.MaxValue);

    private readonly Option<double?> _cellMm = new Option<double?>("--cell-mm")
    {
        Description = "The distance between cells, to give the sites in millimetres too.",
        HelpName = "MM",
    }.InRange(0.01, 1000);

    public Command Build()
    {
        var command = new Command("learn", "Chooses sites for a few sensors, and learns the full image from them.")
        {
            _sensors, _method, _sites, _register, _large, _atoms, _sparsity, _seed, _cellMm,
        }.WithExample("nanobed learn walk.csv --shape 63x33 --rate 50 --sensors 4 --out foot.nbm --plot sites.png");
        var input = InputFlags.ForFrames(command, "FRAMES");
        var output = new OutputFlag(command, "The model to write.", required: true);
        var plot = new PlotFlag(command);
        command.SetAction(parse =>
        {
            using var source = input.OpenFrames(parse);
            var learner = Learner(parse, source.Rows * source.Cols);
            using var file = output.Open(parse);
            var frames = TrainingFrames.Read(source, input.Path(parse));
            var set = new TrainingSet(parse.GetValue(_register) ? Register(frames, source.Cols) : frames, source.Cols);
            var layout = learner.ChooseSites(set);
            if (layout.Sites.Length < learner.Sensors)
            {
                throw new InputException(
                    $"Only {layout.Sites.Length} sensors fit on the cells that bear load, not {learner.Sensors}.");
            }

            file.Stream.Write(ModelFile.ToBytes(learner.Learn(set, layout, source.RateHz)));
            var plan = new SitePlan(layout, parse.GetValue(_cellMm));
            plot.Save(parse, panel => plan.Draw(panel, set.Peaks));
            file.Commit();
            Terminal.Say(
                $"Learned from {set.Examples.Rows} of {frames.Count} frames, over {set.Cells.Length} loaded cells.");
            if (output.Path(parse) is not null)
            {
                plan.Print();
            }
        });
        return command;
    }

    private static List<double[]> Register(List<double[]> frames, int cols)
    {
        var walk = Registration.Align(frames, cols, done => Terminal.Progress("aligning steps", done));
        if (walk.Steps + walk.StepsLeftOut < 2)
        {
            Terminal.Warn("--register has no effect: no unloaded frames split these into steps.");
            return frames;
        }

        Terminal.Say(
            $"Aligned {walk.Steps} steps, and left out {walk.StepsLeftOut} partial ones or of the other foot.");
        TrainingFrames.RequireLoad(walk.Frames, "The aligned steps");
        return walk.Frames;
    }

    private ModelLearner Learner(ParseResult parse, int cells)
    {
        var method = Enum.Parse<LearningMethod>(parse.GetRequiredValue(_method), ignoreCase: true);
        var learner = new ModelLearner(parse.GetValue(_sensors), method)
        {
            Sites = Enum.Parse<SiteChoice>(parse.GetRequiredValue(_sites), ignoreCase: true),
            Side = parse.GetValue(_large) ? SensorLayout.LargeSide : 1,
            Atoms = parse.GetValue(_atoms),
            Sparsity = parse.GetValue(_sparsity),
            Seed = parse.GetValue(_seed),
            Progress = Terminal.Progress,
        };
        return cells > SensorModel.MaxCells || learner.Atoms * cells <= SensorModel.MaxAtomValues
            ? learner
            : throw new UsageException(
                $"For frames of this size, --dictionary is at most {SensorModel.MaxAtomValues / cells}.");
    }
}
