namespace NanoBed.Checker;

internal static class Program
{
    private const int Refused = 1;
    private const int BadInput = 2;

    private static int Main(string[] args)
    {
        if (args is not [var path] || path.StartsWith('-'))
        {
            Console.Error.WriteLine("Usage: NanoBed.Checker ASSEMBLY.dll");
            Console.Error.WriteLine("Lists what would break on nanoCLR. Its references must lie beside the assembly.");
            return BadInput;
        }

        try
        {
            var findings = DeviceChecker.Check(path);
            findings.ForEach(Console.WriteLine);
            return findings.Count == 0 ? 0 : Refused;
        }
        catch (Exception error) when (error is IOException or BadImageFormatException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"Cannot check {path}: {error.Message}");
            return BadInput;
        }
    }
}
