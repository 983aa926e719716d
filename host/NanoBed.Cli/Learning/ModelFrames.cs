using NanoBed.Analysis.FewSensors;
using NanoBed.Analysis.Mat;
using NanoBed.Cli.Common;
using NanoBed.Cli.Verbs;
using NanoBed.Formats;
using NanoBed.Formats.Devices;
using NanoBed.Sparse;

namespace NanoBed.Cli.Learning;

/// <summary>Reconstructs a source's frames with a model, and says where the two do not suit each other.</summary>
/// <param name="stopped">Hears why the solver stopped, in each frame that needed one.</param>
internal sealed class ModelFrames(SensorModel model, RecoveryOptions options, Action<StopReason> stopped)
{
    private const double GapPeriods = 1.5;

    // Readings whose peak is this many times above or below that of training are probably in another unit.
    private const double SuspectRatio = 4;

    /// <summary>A frame is valid until the next.</summary>
    public IEnumerable<MatFrame> Recover(IFrameSource source, bool areIndependent)
    {
        var recovery = new ModelRecovery(model, options);
        var (sampled, image) = (new double[model.Layout.CellCount], new double[model.Layout.CellCount]);
        var (lastS, peak, whole, partial) = (0.0, 0.0, 0, 0);
        while (source.Read(sampled, out var timeS))
        {
            if (areIndependent || (timeS - lastS) * source.RateHz > GapPeriods)
            {
                recovery.Forget();
            }

            if (recovery.Recover(sampled, image) is { } reason)
            {
                stopped(reason);
            }

            lastS = timeS;
            if (double.IsFinite(image[0]))
            {
                (whole, peak) = (whole + 1, Math.Max(peak, recovery.Readings.ToArray().Max()));
            }
            else if (sampled.Count(double.IsFinite) is > 0 and var read)
            {
                // A sensor may drop out. Cells where the model has none were sampled for something else.
                partial += read == recovery.Readings.ToArray().Count(double.IsFinite) ? 1 : throw Mismatch(timeS);
            }

            yield return new MatFrame(sampled, image, timeS);
        }

        if (whole == 0 && partial > 0)
        {
            throw Mismatch(timeS: null);
        }

        Warn(partial, peak, areIndependent ? model.RateHz : source.RateHz);
    }

    private InputException Mismatch(double? timeS) => new(
        (timeS is null ? "No frame holds all of" : $"The frame at {timeS:0.###} s holds other cells than")
        + $" the model's sites (row:column {SiteText.Of(model.Layout.Sites, model.Layout.Cols)}). "
        + "Was it sampled with this model?");

    private void Warn(int partialFrames, double peak, double rateHz)
    {
        if (partialFrames > 0)
        {
            Terminal.Warn($"{partialFrames} of the frames lack a sensor's reading, so they are left empty.");
        }

        if (peak > 0 && peak / model.PeakReading is > SuspectRatio or < 1 / SuspectRatio)
        {
            Terminal.Warn(
                $"The readings reach {peak:G4}, and those in training {model.PeakReading:G4}. Is the unit the same?");
        }

        if (options.Method == RecoveryMethod.Auto && model.Regression is not null && !model.SuitsRate(rateHz))
        {
            Terminal.Warn($"The model was learned at {model.RateHz:G4} frames a second, and these come at {rateHz:G4}. "
                + "If their rates really differ, give --independent.");
        }
    }
}
