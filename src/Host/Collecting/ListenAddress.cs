using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Terminal;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

/// <param name="Host">An address or host name. Empty means all addresses, including IPv6 if available.</param>
internal sealed record ListenAddress(string Host, int Port)
{
    public static IReadOnlyList<ListenAddress> ParseList(string text) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Parse).Distinct()];

    /// <exception cref="CommandException">A port cannot be opened. The others are closed again.</exception>
    public static IReadOnlyList<UdpPort> OpenAll(IReadOnlyList<ListenAddress> addresses)
    {
        var ports = new List<UdpPort>();
        foreach (var address in addresses)
        {
            try
            {
                ports.Add(address.Open(addresses));
            }
            catch (SocketException failure)
            {
                ports.ForEach(port => port.Dispose());
                throw new CommandException(ExitStatus.Failed, $"cannot listen on UDP {address}: {Explain(failure)}");
            }
        }

        return ports;
    }

    public override string ToString() => Host.Length == 0 ? $"port {Port}" : $"{Host}:{Port}";

    private static ListenAddress Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "" : text[..colon];
        var isHost = Uri.CheckHostName(host) switch
        {
            UriHostNameType.Unknown => host.Length == 0,
            UriHostNameType.IPv6 => host.StartsWith('['),
            _ => true,
        };
        var digits = text.AsSpan(colon + 1);
        return isHost && ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new ListenAddress(host, port)
            : throw new FormatException($"'{text}' is not a host and a port, such as 0.0.0.0:2055 or [::1]:2055");
    }

    private static string Explain(SocketException failure) => failure.SocketErrorCode switch
    {
        SocketError.AddressAlreadyInUse => "it is in use; stop the other collector, or choose another with --listen",
        SocketError.AccessDenied => "permission denied; choose a port above 1023 with --listen",
        SocketError.AddressNotAvailable => "this machine has no such address; choose one of its own with --listen",
        SocketError.AddressFamilyNotSupported => "this machine has no IPv6; choose an IPv4 address with --listen",
        _ => $"{failure.Message}; check --listen",
    };

    private UdpPort Open(IReadOnlyList<ListenAddress> all)
    {
        if (Host.Length == 0)
        {
            return OpenEverywhere();
        }

        var addresses = IPAddress.TryParse(Host, out var given) ? [given] : Dns.GetHostAddresses(Host);
        var address = addresses.MinBy(each => each.AddressFamily)
            ?? throw new SocketException((int)SocketError.HostNotFound);
        var isAlone = all.Count(other => other.Port == Port) == 1;
        return UdpPort.Open(new IPEndPoint(address, Port), isAlone && address.Equals(IPAddress.IPv6Any));
    }

    private UdpPort OpenEverywhere()
    {
        try
        {
            return UdpPort.Open(new IPEndPoint(IPAddress.IPv6Any, Port), takesIpv4Too: true);
        }
        catch (SocketException failure) when (failure.SocketErrorCode != SocketError.AddressAlreadyInUse)
        {
            return UdpPort.Open(new IPEndPoint(IPAddress.Any, Port));
        }
    }
}
