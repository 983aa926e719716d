using System.CommandLine;

namespace NanoBed.Cli.Verbs;

/// <summary>One verb of the command. Every implementation in this assembly is offered.</summary>
internal interface IVerb
{
    Command Build();
}
