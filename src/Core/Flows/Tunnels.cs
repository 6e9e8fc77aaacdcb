namespace Anomaly.Core;

/// <summary>The unencrypted tunnels through which scrubbers return clean traffic.</summary>
internal static class Tunnels
{
    public const byte Ipv4InIp = 4;
    public const byte Ipv6InIp = 41;
    public const byte Gre = 47;
    public const ushort VxlanPort = 4789;

    public static bool Carries(byte protocol, ushort destinationPort) =>
        protocol is Ipv4InIp or Ipv6InIp or Gre || (protocol == IpProtocol.Udp && destinationPort == VxlanPort);
}
