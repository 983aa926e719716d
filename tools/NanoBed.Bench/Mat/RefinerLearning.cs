using NanoBed.Analysis.Mat;
using NanoBed.VirtualBed;

namespace NanoBed.Bench.Mat;

/// <summary>
/// Learns the network that corrects <see cref="SpatialRecovery"/>, for the least squared error in pressure.
/// </summary>
internal static class RefinerLearning
{
    private const int HiddenUnits = 64;
    private const int FramesPerClip = 40;
    private const double CellShare = 0.3;
    private const int Passes = 12;
    private const double BlurredShare = 0.25;

    // In units of the frame's level. A hot cell cannot be foreseen, so it must not steer the learning.
    private const float MaxError = 3;

    public static Perceptron Learn(IEnumerable<Clip> clips)
    {
        var random = new Random(1);
        var vary = new Augmentation(random);
        List<float[]> examples = [];
        List<(float Root, float Truth)> targets = [];
        foreach (var clip in clips)
        {
            var recovery = new SpatialRecovery(clip.Shape.Rows, clip.Shape.Cols, refiner: null);
            var image = new double[clip.Shape.Cells];
            foreach (var original in clip.Spread(FramesPerClip))
            {
                var frame = random.Next(2) == 0 ? original : Augmentation.Mirror(original, clip.Shape);
                frame = random.NextDouble() < BlurredShare ? vary.Blur(frame, clip.Shape) : frame;
                var sampled = vary.Thin(frame, random.Between(0.08, 0.55));
                recovery.Recover(sampled, image);
                for (var cell = 0; cell < frame.Length; cell++)
                {
                    // Cells far from any load teach little.
                    if (double.IsNaN(sampled[cell]) && random.NextDouble() < CellShare * (recovery.Roots[cell] + 0.05))
                    {
                        examples.Add(new float[SpatialRecovery.FeatureCount]);
                        recovery.Describe(cell, examples[^1]);
                        targets.Add(((float)recovery.Roots[cell], (float)(frame[cell] / recovery.Level)));
                    }
                }
            }
        }

        var network = new Perceptron(SpatialRecovery.FeatureCount, HiddenUnits, 1);
        return new NetworkTrainer(network, rate: 0.001, weightDecay: 0.02).Train(examples, ToGradient, Passes, random);

        void ToGradient(int example, float[] output)
        {
            var root = Math.Max(0, targets[example].Root + output[0]);
            output[0] = Math.Clamp((root * root) - targets[example].Truth, -MaxError, MaxError) * (root + 0.01f);
        }
    }
}
