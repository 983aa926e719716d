using NanoBed.Protocol;

namespace NanoBed.Firmware;

/// <summary>One part of the work of a tick. It opens its hardware once, when it is made.</summary>
internal abstract class Stage(StageId id)
{
    public StageId Id { get; } = id;

    /// <summary>
    /// Time taken since the last status packet. Fields, because a property costs an interpreted call.
    /// </summary>
    public int SpentUs;

    public int WorstUs;

    /// <summary>Takes on new settings, and may allocate. False if the stage has no work under them.</summary>
    public abstract bool Configure(DeviceSettings settings);

    /// <summary>Does this tick's work, with no allocation.</summary>
    /// <param name="tickUs">When the tick was due.</param>
    public abstract void Run(long tickUs);

    /// <summary>Says that so many ticks were missed before the next one.</summary>
    public virtual void Skip(int ticks)
    {
    }
}
