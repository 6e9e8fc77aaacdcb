namespace Anomaly.Detectors.Summaries;

/// <summary>Well-known ports: servers, web, and UDP amplifiers.</summary>
internal static class KnownPorts
{
    public const ushort Dns = 53;
    public const ushort Https = 443;

    private const ushort FirstUnprivilegedPort = 1024;

    public static bool IsWeb(ushort port) => port is 80 or Https;

    /// <summary>Whether a server, not a client, would be expected at this port.</summary>
    public static bool IsServer(ushort port) =>
        port < FirstUnprivilegedPort || port is 8080 or 8443 || AmplifierAt(port) is not null;

    /// <summary>Whether clients send UDP to this port.</summary>
    public static bool IsUdpService(ushort port) => port == Https || AmplifierAt(port) is not null;

    /// <summary>Amplifiers that also carry tunnels, calls or desktops, whose packets are large in any case.</summary>
    public static bool CarriesTunnels(ushort port) => port is 500 or 1194 or 3389 or 3478 or 4500;

    /// <summary>The UDP service at this port, if it answers a small request with much more.</summary>
    public static string? AmplifierAt(ushort port) => port switch
    {
        17 => "qotd",
        19 => "chargen",
        53 => "dns",
        69 => "tftp",
        111 => "portmap",
        123 => "ntp",
        137 => "netbios",
        161 => "snmp",
        177 => "xdmcp",
        389 => "cldap",
        427 => "slp",
        500 or 4500 => "isakmp",
        520 => "rip",
        623 => "ipmi",
        1194 => "openvpn",
        1434 => "mssql",
        1900 => "ssdp",
        3283 => "ard",
        3389 => "rdp",
        3478 => "stun",
        3702 => "ws-discovery",
        5351 => "nat-pmp",
        5353 => "mdns",
        5683 => "coap",
        10001 => "ubiquiti",
        11211 => "memcached",
        32414 => "plex",
        37810 => "dhdiscover",
        47808 => "bacnet",
        _ => null,
    };
}
