using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Anomaly.Ingest.Live;

/// <summary>A bound socket that never blocks, with as large a receive buffer as the system grants.</summary>
public sealed class UdpPort : IDisposable
{
    /// <summary>Linux doubles it, and then it holds about 0.8 s of traffic at a million flows per second.</summary>
    public const int WantedBufferBytes = 32 << 20;

    // From Linux's asm-generic/socket.h and linux/sock_diag.h.
    private const int SocketLevel = 1;
    private const int Timestamps = 29;
    private const int ForcedReceiveBuffer = 33;
    private const int MemoryInfo = 55;
    private const int DropsInMemoryInfo = 8;

    private uint _dropCounter;
    private long? _kernelDrops;

    private UdpPort(Socket socket)
    {
        Socket = socket;
        EndPoint = (IPEndPoint)socket.LocalEndPoint!;
        BufferBytes = socket.ReceiveBufferSize / (OperatingSystem.IsLinux() ? 2 : 1);
    }

    public IPEndPoint EndPoint { get; }

    public int BufferBytes { get; }

    internal Socket Socket { get; }

    /// <param name="takesIpv4Too">Enables dual-stack mode, for the IPv6 wildcard address.</param>
    /// <exception cref="SocketException">The address cannot be bound.</exception>
    public static UdpPort Open(IPEndPoint endPoint, bool takesIpv4Too = false, int bufferBytes = WantedBufferBytes)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            if (endPoint.AddressFamily == AddressFamily.InterNetworkV6)
            {
                socket.DualMode = takesIpv4Too;
            }

            Enlarge(socket, bufferBytes);
            TrySetOnLinux(socket, Timestamps, 1);
            socket.Bind(endPoint);
            return new UdpPort(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    public void Dispose() => Socket.Dispose();

    /// <summary>Asks the kernel, whose counter wraps at 2^32.</summary>
    internal PortStatus Status()
    {
        Span<uint> info = stackalloc uint[DropsInMemoryInfo + 1];
        var bytes = MemoryMarshal.AsBytes(info);
        try
        {
            if (OperatingSystem.IsLinux() && Socket.GetRawSocketOption(SocketLevel, MemoryInfo, bytes) == bytes.Length)
            {
                _kernelDrops = (_kernelDrops ?? 0) + (info[DropsInMemoryInfo] - _dropCounter);
                _dropCounter = info[DropsInMemoryInfo];
            }
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            // An old kernel or a sandbox does not report drops, and a closed port keeps its last count.
        }

        return new PortStatus(EndPoint.ToString(), BufferBytes, _kernelDrops);
    }

    // Linux silently grants less than is asked, unless it is forced. Other systems refuse.
    private static void Enlarge(Socket socket, int bytes)
    {
        for (; bytes > 0 && !TrySetOnLinux(socket, ForcedReceiveBuffer, bytes); bytes /= 2)
        {
            try
            {
                socket.ReceiveBufferSize = bytes;
                return;
            }
            catch (SocketException)
            {
                // Try again with half the size.
            }
        }
    }

    private static bool TrySetOnLinux(Socket socket, int option, int value)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            socket.SetRawSocketOption(SocketLevel, option, BitConverter.GetBytes(value));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
