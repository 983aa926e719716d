namespace NanoBed.Checker.Counting;

/// <summary>What is counted for each method. The value is the counter's place among the method's slots.</summary>
internal enum Counter
{
    Instructions,
    Calls,
    Allocations,
    Temporaries,
}
