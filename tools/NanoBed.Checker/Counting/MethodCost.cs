namespace NanoBed.Checker.Counting;

/// <summary>What one method has cost by itself, without the methods that it calls.</summary>
internal sealed record MethodCost(string Method, long Instructions, long Calls, long Allocations, long Temporaries);
