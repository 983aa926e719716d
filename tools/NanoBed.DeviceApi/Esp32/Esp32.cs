// Signatures only: a board's start-up code is compiled against these, and never runs on a desk.
#if NANOFRAMEWORK_1_0
using System;

namespace nanoFramework.Hardware.Esp32;

public enum DeviceFunction
{
    I2C1_DATA = 0x20100,
    I2C1_CLOCK = 0x20101,
    COM2_TX = 0x30200,
    COM2_RX = 0x30201,
}

public class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => throw new NotSupportedException();
}

public class HighResTimer
{
    public static ulong GetCurrent() => throw new NotSupportedException();
}
#endif
