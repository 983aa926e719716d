namespace NanoBed.Formats;

/// <summary>Input that cannot be used. The message is for the user: it names the cause and any remedy.</summary>
internal sealed class InputException(string message, Exception? inner = null) : Exception(message, inner);
