using NanoBed.Firmware.Links;
using NanoBed.Protocol;

namespace NanoBed.Firmware.Piezo;

/// <summary>Scans the piezos, first in every tick, and posts their samples in blocks.</summary>
internal sealed class PiezoStage(PiezoScanner scanner, Outbox outbox) : Stage(StageId.Piezo)
{
    private const int SamplesPerBlock = 10;

    private readonly PiezoBlockWriter _block = new(scanner.Counts.Length, Tick.RateHz, SamplesPerBlock);
    private int _samples;

    public override bool Configure(DeviceSettings settings)
    {
        Flush();
        return settings[Setting.Piezos] != 0;
    }

    public override void Run(long tickUs)
    {
        scanner.Scan();
        if (_samples == 0)
        {
            _block.Begin(tickUs);
        }

        _block.Put(scanner.Counts);
        if (++_samples == SamplesPerBlock)
        {
            Flush();
        }
    }

    /// <summary>A block holds evenly spaced samples, so missed ticks end it, and show as a gap in time.</summary>
    public override void Skip(int ticks) => Flush();

    private void Flush()
    {
        if (_samples > 0)
        {
            outbox.Post(_block.Packet);
            _samples = 0;
        }
    }
}
