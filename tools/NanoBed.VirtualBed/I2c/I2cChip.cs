namespace NanoBed.VirtualBed.I2c;

internal enum ChipFault
{
    None,

    /// <summary>No power and no answer. The chip comes back as from power-up.</summary>
    Unplugged,

    /// <summary>Answers, but makes no new measurement, so its registers keep the last.</summary>
    Frozen,

    /// <summary>Holds the data line low whenever it is connected.</summary>
    HoldsBus,
}

/// <summary>Something on an I2C bus, seen byte by byte.</summary>
internal abstract class I2cChip(int address)
{
    /// <summary>What is read while nothing pulls the data line down.</summary>
    public const byte Undriven = 0xFF;

    public int Address { get; } = address;

    public ChipFault Fault
    {
        get;
        set
        {
            if (field == ChipFault.Unplugged)
            {
                PowerUp();
            }

            field = value;
        }
    }

    /// <summary>The chips that this one connects to the bus just now.</summary>
    public virtual IEnumerable<I2cChip> Connected => [];

    public abstract void PowerUp();

    /// <summary>Takes the bytes that follow its address in one transfer.</summary>
    public abstract void Write(ReadOnlySpan<byte> bytes);

    public abstract byte ReadByte();
}
