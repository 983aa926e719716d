using System.CommandLine;
using NanoBed.Analysis.FewSensors;
using NanoBed.Formats;
using NanoBed.Formats.Models;

namespace NanoBed.Cli.Learning;

/// <summary>--model: a file from 'learn', which must be for the input's frames.</summary>
internal sealed class ModelFlag
{
    private readonly Option<string> _path = new("--model") { HelpName = "FILE" };

    public ModelFlag(Command command, string description)
    {
        _path.Description = description;
        command.Add(_path);
    }

    public bool IsGiven(ParseResult parse) => parse.GetValue(_path) is not null;

    /// <summary>Null if none is given.</summary>
    public SensorModel? Read(ParseResult parse, IFrameSource source)
    {
        if (parse.GetValue(_path) is not { } path)
        {
            return null;
        }

        var model = ModelFile.Read(path);
        return model.Layout is var (rows, cols, _, _) && (rows, cols) != (source.Rows, source.Cols)
            ? throw new InputException(
                $"{path} is for frames of {rows}x{cols}, and these are {source.Rows}x{source.Cols}.")
            : model;
    }
}
