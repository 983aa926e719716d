namespace NanoBed.Cli.Tests;

public sealed class LearnTests(LearnTests.Learned learned) : IClassFixture<LearnTests.Learned>, IDisposable
{
    private const string Shape = "20x12";

    private static readonly List<double[]> Test = Walk.Steps(3, seed: 2);

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void TheSitesAreListedInMillimetresAndDrawn()
    {
        Assert.StartsWith("sensor,row,col,down_mm,across_mm\n", learned.Table);
        Assert.All(learned.Rows, row => Assert.Equal((5 * row[1], 5 * row[2]), (row[3], row[4])));
        Assert.Equal(4, learned.Rows.Count);
        Assert.InRange(new FileInfo(learned.Plot).Length, 5_000, 1_000_000);
    }

    [Fact]
    public void ARecordingOfTheSitesAndAFileOfThemGiveTheSameImagesFromEarlierFramesOnly()
    {
        var recording = _folder.File("sites.nbr");
        Nanobed.Output("sample", _folder.Write("test.csv", Text(Test)), "--shape", Shape, "--model", learned.Model,
            "--out", recording);
        var images = Nanobed.Output("reconstruct", recording, "--model", learned.Model);
        var firstOnly = Reconstruct(Only(learned.Sites, Test[..30]));

        Assert.InRange(Walk.Error(Numbers(images), Test), 0, 0.15);
        Assert.Equal(Test.Count, Numbers(images).Count);
        Assert.Equal((30, ""), (Numbers(firstOnly.Output).Count, firstOnly.Error));
        Assert.StartsWith(firstOnly.Output, images);
    }

    [Fact]
    public void ThePapersSolverSaysWhyItStopped()
    {
        var result = Reconstruct(Only(learned.Sites, Test), "--method", "stomp");
        Assert.InRange(Walk.Error(Numbers(result.Output), Test), 0, 0.2);
        Assert.Contains("stopped at the atom limit", result.Error);
    }

    [Fact]
    public void TheSitesAloneGiveNoPosture()
    {
        var rows = Nanobed.Output("posture", _folder.Write("sites.csv", Only(learned.Sites, Test)), "--shape", Shape);
        Assert.Equal(["posture", "unknown"], rows.TrimEnd().Split('\n').Select(row => row.Split(',')[1]).Distinct());
    }

    [Fact]
    public void FramesOfOtherSitesOrAnotherShapeAreRefused()
    {
        var other = Reconstruct(Only([0, 1, 2, 3], Test));
        var turned = Nanobed.Pipe(Text(Test[..1]), "reconstruct", "-", "--shape", "12x20", "--model", learned.Model);

        Assert.Equal((1, 1), (other.ExitCode, turned.ExitCode));
        Assert.Contains("Was it sampled with this model?", other.Error);
        Assert.Contains("is for frames of 20x12, and these are 12x20", turned.Error);
    }

    [Theory]
    [InlineData("0,0,0,0\n0,0,0,0\n", "at least 10 frames that bear load")]
    [InlineData("1,2,3,4\n1,,3,4\n", "only some hold row 0, column 1")]
    [InlineData("1,0,0,4\n", "Only 2 sensors fit")]
    public void FramesThatCannotBeLearnedFromLeaveNoModel(string lines, string cause)
    {
        var frames = _folder.Write("frames.csv", string.Concat(Enumerable.Repeat(lines, 12)));
        var result = Nanobed.Run("learn", frames, "--shape", "2x2", "--sensors", "3", "--out", _folder.File("m.nbm"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.Equal([frames], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void ARealWalkIsRebuiltFromFourSensors()
    {
        var (model, recording, test) =
            (_folder.File("m.nbm"), _folder.File("r.nbr"), Repo.Data("plantar/s02-test-63x33.csv.gz"));
        Nanobed.Output(
            "learn", Repo.Data("plantar/s02-train-63x33.csv.gz"), "--shape", "63x33", "--sensors", "4", "--out", model);
        Nanobed.Output("sample", test, "--shape", "63x33", "--model", model, "--out", recording);

        using var truth = Formats.Inputs.OpenFrames(test, new() { Shape = new(63, 33) });
        var images = Numbers(Nanobed.Output("reconstruct", recording, "--model", model));
        Assert.InRange(Walk.Error(images, Formats.Sources.ReadAll(truth)), 0, 0.2);
    }

    public void Dispose() => _folder.Dispose();

    private static string Text(IEnumerable<double[]> frames) =>
        string.Concat(frames.Select(frame => string.Join(',', frame).Replace("NaN", "") + "\n"));

    private static string Only(int[] sites, List<double[]> frames) =>
        Text(
            frames.Select(frame => frame.Select((value, cell) => sites.Contains(cell) ? value : double.NaN).ToArray()));

    private static List<double[]> Numbers(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(',').Select(double.Parse).ToArray())];

    private CommandResult Reconstruct(string frames, params string[] flags) =>
        Nanobed.Run(
            ["reconstruct", _folder.Write("sites.csv", frames), "--shape", Shape, "--model", learned.Model, .. flags]);

    public sealed class Learned : IDisposable
    {
        private readonly ScratchFolder _folder = new();

        public Learned() => Table = Nanobed.Output(
            "learn", _folder.Write("walk.csv", Text(Walk.Steps(15))), "--shape", Shape, "--sensors", "4", "--register",
            "--cell-mm", "5", "--out", Model, "--plot", Plot);

        public string Model => _folder.File("walk.nbm");

        public string Plot => _folder.File("sites.png");

        public string Table { get; }

        public List<double[]> Rows => Numbers(Table[Table.IndexOf('\n')..]);

        public int[] Sites => [.. Rows.Select(row => (int)((row[1] * Walk.Cols) + row[2]))];

        public void Dispose() => _folder.Dispose();
    }
}
