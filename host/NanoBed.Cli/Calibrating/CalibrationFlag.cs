using System.CommandLine;
using NanoBed.Analysis.Calibration;
using NanoBed.Cli.Common;
using NanoBed.Cli.Verbs;
using NanoBed.Formats;
using NanoBed.Formats.Recordings;

namespace NanoBed.Cli.Calibrating;

/// <summary>--calibration: turns full frames of counts into kPa, as the service does.</summary>
internal sealed class CalibrationFlag
{
    private readonly Option<string> _path = new("--calibration")
    {
        Description = "Give kPa, not counts: undo the divider and apply this file from 'nanobed calibrate --out'.",
        HelpName = "FILE.json",
    };

    public CalibrationFlag(Command command) => command.Add(_path);

    /// <summary>The frames as they are without the flag. A frame is valid until the next.</summary>
    public IEnumerable<MatFrame> Apply(ParseResult parse, IFrameSource source, IEnumerable<MatFrame> frames) =>
        parse.GetValue(_path) is { } path ? InKPa(path, CalibrationFile.Read(path), source, frames) : frames;

    private static IEnumerable<MatFrame> InKPa(
        string path, CalibrationFile file, IFrameSource source, IEnumerable<MatFrame> frames)
    {
        var calibration = Check(path, file, source).ToResistive();
        var (sampled, image) = (new double[file.TareCounts.Count], new double[file.TareCounts.Count]);
        var (frameCount, clipped) = (0L, 0L);
        foreach (var frame in frames)
        {
            Check(path, file, source);
            frameCount++;
            clipped += frame.Sampled.Any(file.Mat.IsClipped) ? 1 : 0;
            frame.Image.CopyTo(image, 0);
            MatDivider.Linearise(image, source.Cols, file.Mat.Gain);
            calibration.Apply(image);
            for (var cell = 0; cell < image.Length; cell++)
            {
                sampled[cell] = double.IsFinite(frame.Sampled[cell]) ? image[cell] : double.NaN;
            }

            yield return new MatFrame(sampled, image, frame.TimeS);
        }

        if (GainOf(source) != file.Mat.Gain)
        {
            Terminal.Warn($"The input names no gain, so it was taken as raw ADC counts at gain {file.Mat.Gain}.");
        }

        if (clipped > 0)
        {
            Terminal.Warn($"A cell is clipped in {clipped} of {frameCount} frames. Its true pressure is higher.");
        }
    }

    private static int GainOf(IFrameSource source) => (source as RecordingFrames)?.Gain ?? 0;

    // A recording that was begun in mid-stream names its gain only after some seconds.
    private static CalibrationFile Check(string path, CalibrationFile file, IFrameSource source)
    {
        var mat = new MatForm(MatKind.Resistive, source.Rows, source.Cols, GainOf(source));
        return file.Mat == (mat.Gain > 0 ? mat : mat with { Gain = file.Mat.Gain })
            ? file
            : throw new InputException($"{path} is for {file.Mat}, and the input is from {mat}.");
    }
}
