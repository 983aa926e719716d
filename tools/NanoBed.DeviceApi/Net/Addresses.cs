// On a desk the firmware uses .NET's own addresses. These signatures let it compile against nanoFramework's mscorlib.
#if NANOFRAMEWORK_1_0
namespace System.Net;

public abstract class EndPoint;

public class IPAddress
{
    public Sockets.AddressFamily AddressFamily => throw new NotSupportedException();

    public static IPAddress Parse(string ipString) => throw new NotSupportedException();
}

public class IPEndPoint : EndPoint
{
    public IPEndPoint(IPAddress address, int port) => throw new NotSupportedException();
}

public class IPHostEntry
{
    public IPAddress[] AddressList => throw new NotSupportedException();
}

public static class Dns
{
    public static IPHostEntry GetHostEntry(string hostNameOrAddress) => throw new NotSupportedException();
}
#endif
