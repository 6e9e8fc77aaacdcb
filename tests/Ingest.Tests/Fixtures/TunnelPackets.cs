using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds the headers of IP packets, and of tunnels around them.</summary>
internal static class TunnelPackets
{
    public const string Scrubber = "203.0.113.9";
    public const string TunnelEnd = "100.64.0.1";

    /// <summary>Only the headers are present, whatever the length.</summary>
    public static byte[] Ipv4(string source, string target, byte protocol, byte[] payload, int? length = null) => Join(
        [0x45, 0], U16(length ?? (20 + payload.Length)), new byte[4], [64, protocol, 0, 0],
        Ip(source), Ip(target), payload);

    public static byte[] Tcp(string source, string target, int flags, int port = 40000, int length = 40) =>
        Ipv4(source, target, 6, PcapBuilder.Tcp(flags, port), length);

    public static byte[] Inside(string tunnel, byte[] packet)
    {
        var (protocol, header) = tunnel switch
        {
            "ip-in-ip" => (4, []),
            "gre" => (47, Join(U16(0), U16(0x0800))),
            "gre with key and sequence" => (47, Join(U16(0x3000), U16(0x0800), new byte[8])),
            "gre with ethernet" => (47, Join(U16(0), U16(0x6558), new byte[12], U16(0x0800))),
            _ => (17, Join(U16(50000), U16(4789), new byte[4], [8], new byte[7 + 12], U16(0x0800))),
        };
        var length = 20 + header.Length + (packet[2] << 8) + packet[3];
        return Ipv4(Scrubber, TunnelEnd, (byte)protocol, Join(header, packet), length);
    }

    public static byte[] Sampled(byte[] packet) => SflowDatagrams.Sample(SflowDatagrams.Header(packet, protocol: 11));
}
