using System.Net;
using System.Net.Sockets;

namespace Anomaly.Ingest.Live;

/// <summary>Reads one datagram per system call, on any operating system.</summary>
internal sealed class PortableDatagramReader(TimeProvider time) : IDatagramReader
{
    private readonly byte[] _buffer = new byte[IDatagramReader.MaxLength];
    private readonly SocketAddress _senderV4 = new(AddressFamily.InterNetwork);
    private readonly SocketAddress _senderV6 = new(AddressFamily.InterNetworkV6);

    public int Read(UdpPort port, DatagramProcessor processor)
    {
        var socket = port.Socket;
        var sender = socket.AddressFamily == AddressFamily.InterNetwork ? _senderV4 : _senderV6;
        var count = 0;
        for (; count < IDatagramReader.Capacity && socket.Poll(0, SelectMode.SelectRead); count++)
        {
            int length;
            try
            {
                length = socket.ReceiveFrom(_buffer, SocketFlags.None, sender);
            }
            catch (SocketException)
            {
                // What the poll saw was an error, or a datagram with a bad checksum.
                break;
            }

            var arrival = time.GetUtcNow().ToUnixTimeMilliseconds();
            processor.Process(
                _buffer.AsSpan(0, length), SocketAddressParser.Read(sender.Buffer.Span[..sender.Size]), arrival);
        }

        return count;
    }
}
