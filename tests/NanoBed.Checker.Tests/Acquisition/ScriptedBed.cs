using System;
using System.Device.I2c;
using NanoBed.DeviceApi;
using NanoBed.Firmware;

namespace NanoBed.Checker.Tests.Acquisition;

/// <summary>
/// Sensors under someone who lies still, moves and leaves, in integers so that it runs on nanoCLR too. Using them
/// advances the clock.
/// </summary>
internal sealed class ScriptedBed(ScriptedHost host, ScriptedBus bus) : VirtualHardware
{
    public const int HeartRateBpm = 72;
    public const int BreathingRateBpm = 15;

    /// <summary>Fifty days in, so that neither microseconds nor milliseconds fit in 32 bits.</summary>
    public const long StartUs = 50L * 24 * 3600 * 1_000_000;

    private const int MovesAtMs = 42_000;
    private const int SettlesAtMs = 47_000;
    private const int LeavesAtMs = 62_000;
    private const int EmptyMat = 40;
    private const int ToggleUs = 10;
    private const int ReadUs = 100;
    private const int TransferUs = 500;
    private const int UnloadedProximity = 30_000;
    private const int LoadedProximity = 40_000;
    private const int MsPerMinute = 60_000;
    private const int MidScale = 2048;
    private const int PiezosPerRow = 9;
    private const int ChestInput = 4;
    private const int MatChannel = 2;

    // Pins 0-3 address the piezos, 4-8 the mat's rows and 9-13 its columns.
    private const int RowShift = 4;
    private const int ColShift = 9;
    private const int MatSide = 32;

    /// <summary>One heartbeat, at 20 ms a value.</summary>
    private readonly int[] _beat = [0, 20, 45, -30, -110, 10, 200, 90, -140, -80, 30, 60, 15, -25, -10, 0];

    private int _pins;
    private int _noise = 1;

    public long NowUs { get; set; } = StartUs;

    public static BoardDescription ProximityBoard => new() { ProximityCount = ScriptedBus.Sensors, DisplayBus = 1 };

    public static BoardDescription SoundBoard => new() { MicrophoneAdcChannel = 0, OutboxBytes = 32 * 1024 };

    public static BoardDescription PiezoBoard => new()
    {
        PiezoAddressPins = [0, 1, 2, 3],
        PiezoAdcChannels = [0, 1],
        PiezosPerRow = PiezosPerRow,
        MatRowPins = [4, 5, 6, 7, 8],
        MatColPins = [9, 10, 11, 12, 13],
        MatAdcChannel = MatChannel,
        DisplayBus = 1,
        OutboxBytes = 32 * 1024,
    };

    public override int SerialBytesToRead => host.Waiting;

    private int ElapsedMs => (int)((NowUs - StartUs) / 1000);

    public override void OpenPin(int pin, bool isOutput) => SetPin(pin, false, false);

    public override void ClosePin(int pin) => SetPin(pin, false, false);

    public override void SetPin(int pin, bool isHigh, bool byToggle)
    {
        _pins = isHigh ? _pins | (1 << pin) : _pins & ~(1 << pin);
        NowUs += ToggleUs;
    }

    public override bool ReadPin(int pin) => (_pins & (1 << pin)) != 0;

    public override int ReadAdc(int channel)
    {
        NowUs += ReadUs;
        _noise = (_noise * 1_103_515_245) + 12_345;
        var signal = channel == MatChannel ? Mat(ElapsedMs) : Piezo(channel, ElapsedMs);
        return signal + (_noise >> 29);
    }

    public override I2cTransferStatus TransferI2c(
        I2cConnectionSettings device, SpanByte write, SpanByte read, out int bytesTransferred)
    {
        NowUs += TransferUs;
        var counts = ElapsedMs < LeavesAtMs ? LoadedProximity + Breath(ElapsedMs) : UnloadedProximity;
        var answered = bus.Transfer(device.DeviceAddress, write, read, counts);
        bytesTransferred = answered ? write.Length + read.Length : 0;
        return answered ? I2cTransferStatus.FullTransfer : I2cTransferStatus.SlaveAddressNotAcknowledged;
    }

    public override void WriteSerial(byte[] buffer, int offset, int count) => host.Hear(buffer, offset, count);

    public override int ReadSerial(byte[] buffer, int offset, int count) => host.Say(buffer, offset, count);

    /// <summary>Two parabolas that make a near sine, of 250 counts either way.</summary>
    private static int Breath(int timeMs)
    {
        var phase = timeMs * BreathingRateBpm % MsPerMinute * 2000 / MsPerMinute;
        var arch = phase % 1000 * (1000 - (phase % 1000)) / 1000;
        return phase < 1000 ? arch : -arch;
    }

    private int Piezo(int row, int timeMs)
    {
        if (timeMs >= LeavesAtMs)
        {
            return MidScale;
        }

        if (timeMs is >= MovesAtMs and < SettlesAtMs)
        {
            // A movement swings from rail to rail.
            return MidScale + (8 * Breath(9 * timeMs));
        }

        var step = timeMs * HeartRateBpm % MsPerMinute / HeartRateBpm / 20;
        var beat = step < _beat.Length ? _beat[step] : 0;
        var fromChest = (_pins & ((1 << RowShift) - 1)) - ChestInput;
        return MidScale + ((Breath(timeMs) + beat) / (1 + row + (fromChest * fromChest)));
    }

    private int Mat(int timeMs)
    {
        var down = ((_pins >> RowShift) % MatSide) - (MatSide / 2);
        var across = ((_pins >> ColShift) % MatSide) - (MatSide / 2);
        var load = 1800 - (8 * down * down) - (30 * across * across);
        return EmptyMat + (load > 0 && timeMs < LeavesAtMs ? load + (load * Breath(timeMs) / 20_000) : 0);
    }
}
