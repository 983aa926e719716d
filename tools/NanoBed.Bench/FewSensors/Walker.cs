using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Formats;
using NanoBed.Formats.Models;
using NanoBed.Formats.Recordings;
using NanoBed.Protocol;

namespace NanoBed.Bench.FewSensors;

/// <summary>One person's training and test steps, and the models learned from them so far.</summary>
internal sealed class Walker
{
    public const int Rows = 63;
    public const int Cols = 33;
    public const double RateHz = 50;

    private const int PeriodUs = 20_000;

    private readonly Dictionary<ModelLearner, (SensorModel Model, double CpuS)> _models = [];

    private Walker(int number, List<double[]> training, List<double[]> test)
    {
        (Number, Training, Test) = (number, new TrainingSet(training, Cols), test);
        Scored = new int[test.Count][];

        // A step's cells are scored in the empty frames around it too, so that a ghost costs.
        var (steps, from) = (Steps.Split(test), 0);
        foreach (var step in steps)
        {
            var to = step.Equals(steps[^1]) ? test.Count : step.End.Value;
            var peaks = Steps.PeakImage(test, step);
            Scored.AsSpan(from..to).Fill([.. Enumerable.Range(0, peaks.Length).Where(cell => peaks[cell] > 0)]);
            from = to;
        }
    }

    public int Number { get; }

    public TrainingSet Training { get; }

    public List<double[]> Test { get; }

    /// <summary>For each test frame, the cells that its step loads.</summary>
    public int[][] Scored { get; }

    public static Walker Load(string dataFolder, int number)
    {
        List<double[]> Read(string part)
        {
            var path = Path.Combine(dataFolder, "plantar", $"s{number:00}-{part}-{Rows}x{Cols}.csv.gz");
            using var source = Inputs.OpenFrames(path, new InputOptions { Shape = new FrameShape(Rows, Cols) });
            return source.ReadAll();
        }

        return new Walker(number, Read("train"), Read("test"));
    }

    /// <summary>Trains on the first steps only, which are this share of all. The test steps stay the same.</summary>
    public Walker WithShareOfSteps(double share)
    {
        var steps = Steps.Split(Training.Frames);
        var kept = (int)Math.Round(share * (steps.Count + Steps.Split(Test).Count));
        return new Walker(Number, [.. Training.Frames.Take(steps[kept - 1].End.Value)], Test);
    }

    /// <summary>The model as its file gives it back, and the CPU time that learning took.</summary>
    public (SensorModel Model, double CpuS) Learn(ModelLearner learner)
    {
        if (!_models.TryGetValue(learner, out var learned))
        {
            var before = Environment.CpuUsage.TotalTime;
            var set = new TrainingSet(Training.Frames, Cols);
            var file = ModelFile.ToBytes(learner.Learn(set, learner.ChooseSites(set), RateHz));
            _models[learner] = learned =
                (ModelFile.Read(file, "model"), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }

        return learned;
    }

    /// <summary>Each test frame's image, in order, from the packets that 'sample --model' writes.</summary>
    /// <param name="sensorError">Each reading is off by up to this share of itself.</param>
    public IEnumerable<double[]> Rebuild(
        ModelLearner learner, RecoveryMethod method = RecoveryMethod.Auto, double sensorError = 0, bool isAlone = false)
    {
        var model = Learn(learner).Model;
        var (sampler, decoder) = (new SiteSampler(model.Layout, PeriodUs), new MatFrameDecoder());
        var (recovery, random) = (new ModelRecovery(model, new RecoveryOptions(method)), new Random(Number));
        var (sampled, image) = (new double[Rows * Cols], new double[Rows * Cols]);
        foreach (var frame in Test)
        {
            decoder.Decode(new Packet(sampler.Sample(frame, 0, sampled).ToArray(), 0));
            MatCells.Fill(decoder, sampled);
            Array.ForEach(
                model.Layout.Sites, site => sampled[site] *= 1 + (sensorError * ((2 * random.NextDouble()) - 1)));
            if (isAlone)
            {
                recovery.Forget();
            }

            recovery.Recover(sampled, image);
            yield return image;
        }
    }

    /// <summary>|estimate - truth| / |truth| in percent, pooled over the cells that each test step loads.</summary>
    public double Error(IEnumerable<double[]> images)
    {
        var (missed, whole) = (0.0, 0.0);
        Compare(images, (_, truth, estimate) =>
            (missed, whole) = (missed + ((estimate - truth) * (estimate - truth)), whole + (truth * truth)));
        return 100 * Math.Sqrt(missed / whole);
    }

    /// <summary>Gives the cell, the truth and the estimate for all that is scored.</summary>
    public void Compare(IEnumerable<double[]> images, Action<int, double, double> take)
    {
        foreach (var (index, image) in images.Index())
        {
            foreach (var cell in Scored[index])
            {
                take(cell, Test[index][cell], image[cell]);
            }
        }
    }
}
