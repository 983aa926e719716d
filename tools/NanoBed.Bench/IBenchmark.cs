using System.CommandLine;

namespace NanoBed.Bench;

/// <summary>One benchmark or evaluation. Every implementation in this assembly is offered as a command.</summary>
internal interface IBenchmark
{
    Command Build();
}
