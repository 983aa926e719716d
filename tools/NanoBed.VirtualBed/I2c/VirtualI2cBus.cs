using System.Device.I2c;
using NanoBed.VirtualBed.Board;

namespace NanoBed.VirtualBed.I2c;

/// <summary>An I2C bus as an ESP32 drives it. It counts every byte, and each costs virtual time.</summary>
internal class VirtualI2cBus(VirtualClock clock, int callUs)
{
    /// <summary>The native driver waits this long for a bus that is held low, and no managed code runs.</summary>
    public const int TimeoutUs = 1_000_000;

    // Eight bits and the acknowledgement.
    private const int ClocksPerByte = 9;
    private const int StartAndStopClocks = 2;

    private readonly List<I2cChip> _addressed = [];

    public List<I2cChip> Chips { get; } = [];

    /// <summary>Opening a device sets this for the whole bus.</summary>
    public I2cBusSpeed Speed { get; set; } = I2cBusSpeed.FastMode;

    /// <summary>Asked once for each transfer: whether noise garbles its address, so that nothing answers.</summary>
    public Func<bool> IsGarbled { get; set; } = () => false;

    /// <summary>Raised before each transfer, so that a benchmark can charge for the work that led to it.</summary>
    public event Action? Starting;

    public long Transfers { get; private set; }

    /// <summary>Bytes that the controller sent, addresses included.</summary>
    public long BytesWritten { get; private set; }

    public long BytesRead { get; private set; }

    /// <summary>Time spent in transfers, with the cost of the calls.</summary>
    public long BusyUs { get; private set; }

    public I2cTransferStatus Transfer(int address, SpanByte write, SpanByte read, out int bytesTransferred)
    {
        bytesTransferred = 0;
        Starting?.Invoke();
        Transfers++;
        Spend(callUs);
        _addressed.Clear();
        if (!Reach(Chips, address))
        {
            Spend(TimeoutUs);
            return I2cTransferStatus.ClockStretchTimeout;
        }

        if (_addressed.Count == 0 || IsGarbled())
        {
            Clock(written: 1, read: 0);
            return I2cTransferStatus.SlaveAddressNotAcknowledged;
        }

        if (write.Length > 0)
        {
            var bytes = write.ToArray();
            _addressed.ForEach(chip => chip.Write(bytes));
        }

        var count = 0;
        for (; count < read.Length && !HasEnded(_addressed[0]); count++)
        {
            // Chips that answer together pull the line down together.
            read[count] = _addressed.Aggregate(I2cChip.Undriven, (line, chip) => (byte)(line & chip.ReadByte()));
        }

        var addresses = write.Length > 0 && read.Length > 0 && RepeatsAddress(_addressed[0]) ? 2 : 1;
        Clock(addresses + write.Length, count);
        bytesTransferred = write.Length + count;
        return count == read.Length ? I2cTransferStatus.FullTransfer : I2cTransferStatus.PartialTransfer;
    }

    /// <summary>Whether the controller stops the clock before its buffer is full.</summary>
    protected virtual bool HasEnded(I2cChip chip) => false;

    /// <summary>Whether the address is sent again between the write and the read.</summary>
    protected virtual bool RepeatsAddress(I2cChip chip) => true;

    /// <summary>Gathers the connected chips of that address. False if any chip holds the bus.</summary>
    private bool Reach(IEnumerable<I2cChip> chips, int address)
    {
        foreach (var chip in chips)
        {
            if (chip.Fault == ChipFault.Unplugged)
            {
                continue;
            }

            if (chip.Fault == ChipFault.HoldsBus || !Reach(chip.Connected, address))
            {
                return false;
            }

            if (chip.Address == address)
            {
                _addressed.Add(chip);
            }
        }

        return true;
    }

    private void Clock(int written, int read)
    {
        BytesWritten += written;
        BytesRead += read;
        var clockKHz = Speed switch { I2cBusSpeed.StandardMode => 100, I2cBusSpeed.FastMode => 400, _ => 1000 };
        Spend(1000L * (StartAndStopClocks + (ClocksPerByte * (written + read))) / clockKHz);
    }

    private void Spend(long durationUs)
    {
        BusyUs += durationUs;
        clock.Spend(durationUs);
    }
}
