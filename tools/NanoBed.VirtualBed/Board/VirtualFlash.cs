namespace NanoBed.VirtualBed.Board;

internal sealed class PowerCutException() : Exception("The virtual device lost its power.");

/// <summary>The device's files, which outlast a restart.</summary>
internal sealed class VirtualFlash
{
    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>If set, the power goes once the next write has stored this many bytes.</summary>
    public int? CutPowerAfterBytes { get; set; }

    public bool IsReadOnly { get; set; }

    public bool Write(string name, byte[] content)
    {
        if (IsReadOnly)
        {
            return false;
        }

        if (CutPowerAfterBytes is int count)
        {
            CutPowerAfterBytes = null;
            Files[name] = content[..Math.Min(count, content.Length)];
            throw new PowerCutException();
        }

        Files[name] = content;
        return true;
    }
}
