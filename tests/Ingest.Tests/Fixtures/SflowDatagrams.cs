using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds sFlow v5 datagrams, whose samples have the rate 512.</summary>
internal static class SflowDatagrams
{
    public const string Agent = "203.0.113.5";

    /// <summary>UDP from 198.51.100.9:123, 1028 bytes of IP, cut off after an odd number of bytes.</summary>
    public static byte[] SampledFrame => PcapBuilder.Frame(new byte[1000], "198.51.100.9", port: 123)[..61];

    public static byte[] Counters => Tagged(2, Words(1, 7, 0));

    public static byte[] Of(params byte[][] samples) => From(Agent, sequence: 0, samples);

    public static byte[] From(string agent, long sequence, params byte[][] samples) => Join(
        Words(5, Ip(agent).Length == 4 ? 1 : 2), Ip(agent), Words(0, sequence, 9000, samples.Length), Join(samples));

    public static byte[] Sample(params byte[][] records) =>
        Tagged(1, Words(1, 7, 512, 512, 0, 7, 8, records.Length), Join(records));

    public static byte[] ExpandedSample(params byte[][] records) =>
        Tagged(3, Words(1, 0, 7, 512, 512, 0, 0, 7, 0, 8, records.Length), Join(records));

    public static byte[] Header(byte[]? frame = null, int protocol = 1) =>
        Tagged(1, Words(protocol, 1046, 4), Opaque(frame ?? SampledFrame));

    /// <summary>The IPv4 record of a packet of 40 bytes, from port 40000 to port 22.</summary>
    public static byte[] DecodedTcp(string source, string target, int flags) =>
        Tagged(3, Words(40, 6), Ip(source), Ip(target), Words(40000, 22, flags, 0));

    /// <summary>Of a router in AS 64500, for a packet from AS 64501.</summary>
    public static byte[] Gateway(params long[] path) => Tagged(
        1003,
        Words(1, 0, 64500, 64501, 64502),
        path.Length == 0 ? Words(0) : Words([1, 2, path.Length, .. path]),
        Words(0, 100));

    public static byte[] Tagged(long format, params byte[][] parts) => Join(U32(format), Opaque(Join(parts)));

    public static byte[] Words(params long[] words) => Join(words.Select(U32));

    private static byte[] Opaque(byte[] bytes) => Join(U32(bytes.Length), bytes, new byte[-bytes.Length & 3]);
}
