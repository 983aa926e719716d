// On a desk the firmware uses .NET's own sockets. These signatures let it compile against nanoFramework's mscorlib.
#if NANOFRAMEWORK_1_0
namespace System.Net.Sockets;

public enum AddressFamily
{
    InterNetwork = 2,
}

public enum SocketType
{
    Stream = 1,
}

public enum ProtocolType
{
    Tcp = 6,
}

public enum SocketFlags
{
    None = 0,
}

public enum SelectMode
{
    SelectRead = 0,
    SelectWrite = 1,
}

public class Socket
{
    public Socket(AddressFamily addressFamily, SocketType socketType, ProtocolType protocolType) =>
        throw new NotSupportedException();

    public void Connect(EndPoint remoteEP) => throw new NotSupportedException();

    public bool Poll(int microSeconds, SelectMode mode) => throw new NotSupportedException();

    public int Send(byte[] buffer, int offset, int size, SocketFlags socketFlags) => throw new NotSupportedException();

    public int Receive(byte[] buffer, int offset, int size, SocketFlags socketFlags) =>
        throw new NotSupportedException();

    public void Close() => throw new NotSupportedException();
}
#endif
