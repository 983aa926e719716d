namespace NanoBed.Cli.Common;

/// <summary>Flags that make no sense together. The command ends with exit code 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
