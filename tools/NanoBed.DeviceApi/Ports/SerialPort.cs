using NanoBed.DeviceApi;

namespace System.IO.Ports;

public enum Parity
{
    None = 0,
    Odd = 1,
    Even = 2,
}

public enum StopBits
{
    One = 1,
    Two = 2,
    OnePointFive = 3,
}

public sealed class SerialPort(
    string portName,
    int baudRate = 9600,
    Parity parity = Parity.None,
    int dataBits = 8,
    StopBits stopBits = StopBits.One)
{
    private readonly VirtualHardware _hardware = VirtualHardware.Attached;

    public string PortName { get; } = portName;

    public int BaudRate { get; } = baudRate;

    public Parity Parity { get; } = parity;

    public int DataBits { get; } = dataBits;

    public StopBits StopBits { get; } = stopBits;

    public bool IsOpen { get; private set; }

    public int BytesToRead => Opened.SerialBytesToRead;

    private VirtualHardware Opened => IsOpen ? _hardware : throw new InvalidOperationException("The port is closed.");

    public void Open() => IsOpen = true;

    public void Write(byte[] buffer, int offset, int count) => Opened.WriteSerial(buffer, offset, count);

    public int Read(byte[] buffer, int offset, int count) => Opened.ReadSerial(buffer, offset, count);
}
