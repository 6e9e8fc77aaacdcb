using System.Net.Sockets;
using System.Text;

namespace Anomaly.Alerting.Channels;

/// <summary>Sends syslog over UDP (RFC 5426), or over TCP with a length prefix (RFC 6587).</summary>
internal sealed class SyslogChannel(Uri server, SyslogFacility facility) : IAlertChannel
{
    /// <summary>Syslog has no acknowledgement. We wait this long for a rejection or for the server to close.</summary>
    private static readonly TimeSpan RejectionTimeout = TimeSpan.FromMilliseconds(200);

    public string Name { get; } = ChannelName.Of("syslog", server);

    public async Task SendAsync(Alert alert, CancellationToken cancellation)
    {
        var message = SyslogMessage.Of(alert, facility);
        var isStream = server.Scheme == "tcp";
        using var socket = isStream
            ? new Socket(SocketType.Stream, ProtocolType.Tcp)
            : new Socket(SocketType.Dgram, ProtocolType.Udp);
        await socket.ConnectAsync(server.IdnHost, server.Port, cancellation);
        if (isStream)
        {
            byte[] frame = [.. Encoding.ASCII.GetBytes($"{message.Length} "), .. message];
            await socket.SendAsync(frame, cancellation);
            socket.Shutdown(SocketShutdown.Send);
        }
        else
        {
            await socket.SendAsync(message, cancellation);
        }

        await WaitForRejectionAsync(socket);
    }

    private static async Task WaitForRejectionAsync(Socket socket)
    {
        using var silence = new CancellationTokenSource(RejectionTimeout);
        try
        {
            await socket.ReceiveAsync(new byte[1], silence.Token);
        }
        catch (OperationCanceledException)
        {
            // No rejection arrived. Syslog gives no other sign of success.
        }
    }
}
