using System.Net;
using System.Net.Sockets;

namespace NanoBed.Tests.Servers;

internal static class Loopback
{
    private static readonly HashSet<int> Given = [];

    /// <summary>
    /// A port below the range that the system hands out, so that no connection takes it in the meantime.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(20_000, 32_000);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                lock (Given)
                {
                    if (Given.Add(port))
                    {
                        return port;
                    }
                }
            }
            catch (SocketException)
            {
                // Taken; try another.
            }
        }
    }
}
