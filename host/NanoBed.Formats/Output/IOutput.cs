namespace NanoBed.Formats.Output;

/// <summary>A place for a result. What was not committed is thrown away on disposal, as far as it can be.</summary>
internal interface IOutput : IDisposable
{
    Stream Stream { get; }

    void Commit();
}
