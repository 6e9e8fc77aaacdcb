using System.Net;
using System.Net.Sockets;

namespace Anomaly.Tests.Support;

/// <summary>Loopback ports for a test's servers, each given out once, even among several test processes.</summary>
internal static class FreePort
{
    // Below the range from which the system picks, so that no client takes a port while its server restarts.
    private const int Lowest = 12_000;
    private const int BlockSize = 1000;
    private const int Blocks = 20;

    /// <summary>Holding the first port of a block tells other processes that the block is taken.</summary>
    private static readonly Socket Claim = Enumerable.Range(0, Blocks)
        .Select(block => TryBind(ProtocolType.Udp, Lowest + (block * BlockSize)))
        .First(socket => socket is not null)!;

    private static int _last = ((IPEndPoint)Claim.LocalEndPoint!).Port;

    /// <summary>Free for both TCP and UDP.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            using var tcp = TryBind(ProtocolType.Tcp, port);
            using var udp = TryBind(ProtocolType.Udp, port);
            if (tcp is not null && udp is not null)
            {
                return port;
            }
        }
    }

    private static Socket? TryBind(ProtocolType protocol, int port)
    {
        var type = protocol == ProtocolType.Tcp ? SocketType.Stream : SocketType.Dgram;
        var socket = new Socket(AddressFamily.InterNetwork, type, protocol);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return socket;
        }
        catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            socket.Dispose();
            return null;
        }
    }
}
