using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Anomaly.Host.Simulating;

/// <summary>Where to send datagrams.</summary>
internal sealed record CollectorAddress(string Host, int Port)
{
    /// <exception cref="FormatException">The text is not a host and a port.</exception>
    public static CollectorAddress Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "" : text[..colon];
        var isBareIpv6 = host.Contains(':', StringComparison.Ordinal) && !host.StartsWith('[');
        return Uri.CheckHostName(host) != UriHostNameType.Unknown && !isBareIpv6
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            && port > 0
                ? new CollectorAddress(host, port)
                : throw new FormatException($"'{text}' is not a host and a port, such as 127.0.0.1:2055 or [::1]:2055");
    }

    /// <summary>Prefers the host's IPv4 address, because collectors listen on IPv4 more often.</summary>
    /// <exception cref="SocketException">The name is unknown, or there is no route.</exception>
    public Socket Connect()
    {
        var addresses = IPAddress.TryParse(Host, out var given) ? [given] : Dns.GetHostAddresses(Host);
        var address = addresses.MinBy(each => each.AddressFamily)
            ?? throw new SocketException((int)SocketError.HostNotFound);
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.Connect(address, Port);
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    public override string ToString() => $"{Host}:{Port}";
}
