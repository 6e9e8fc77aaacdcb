using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

/// <summary>Builds export datagrams, all sent at <see cref="Now"/>.</summary>
internal static class ExportDatagrams
{
    /// <summary>2026-03-02T14:02:00Z, in milliseconds.</summary>
    public const long Now = 1_772_460_120_000;

    public const long Uptime = 500_000;

    public static byte[] V5(long uptime, int sampling, params byte[][] records) => Join(
        U16(5), U16(records.Length), U32(uptime), U32(Now / 1000), U32(250_000_000), new byte[6], U16(sampling),
        Join(records));

    /// <summary>TCP 198.51.100.9:443 (AS 64501) to 100.64.3.7:41820 (AS 64500), 3 packets, 1404 bytes.</summary>
    public static byte[] V5Record(long first, long last) => Join(
        Ip("198.51.100.9"), Ip("100.64.3.7"), Ip("192.0.2.9"), U16(1), U16(2), U32(3), U32(1404), U32(first), U32(last),
        U16(443), U16(41820), [0, 0x12, 6, 40], U16(64501), U16(64500), [24, 16, 0, 0]);

    public static byte[] V9(params byte[][] sets) => V9(domain: 0, sets);

    public static byte[] V9(long domain, params byte[][] sets) =>
        Join(U16(9), U16(sets.Length), U32(Uptime), U32(Now / 1000), U32(0), U32(domain), Join(sets));

    public static byte[] Ipfix(params byte[][] sets) =>
        Join(U16(10), U16(16 + Join(sets).Length), U32(Now / 1000), U32(0), U32(0), Join(sets));

    /// <summary>The datagram as the sender's later one, so that it is not taken for a duplicate.</summary>
    public static byte[] Numbered(byte[] datagram, long number)
    {
        var (offset, step) = datagram[1] switch { 5 => (16, datagram[3]), 9 => (12, 1), _ => (8, 1) };
        return Join(datagram[..offset], U32(number * step), datagram[(offset + 4)..]);
    }

    public static IEnumerable<byte[]> Repeated(byte[] datagram, int count) =>
        Enumerable.Range(0, count).Select(number => Numbered(datagram, number));

    public static byte[] Set(int id, params byte[][] parts) => Join(U16(id), U16(4 + Join(parts).Length), Join(parts));

    public static byte[] Data(int id, params TemplateField[][] records) =>
        Set(id, Join(records.SelectMany(cells => cells).Select(cell => cell.Value)));

    public static byte[] V9Template(int id, TemplateField[] cells) =>
        Set(0, U16(id), U16(cells.Length), Specifiers(cells));

    public static byte[] IpfixTemplate(int id, TemplateField[] cells) =>
        Set(2, U16(id), U16(cells.Length), Specifiers(cells));

    /// <summary>An options template whose first field is its scope, and then its records.</summary>
    public static byte[] V9Options(params TemplateField[][] records) => Join(
        Set(1, U16(900), U16(4), U16(4 * (records[0].Length - 1)), Specifiers(records[0]), U16(0)), Data(900, records));

    /// <inheritdoc cref="V9Options"/>
    public static byte[] IpfixOptions(params TemplateField[][] records) =>
        Join(Set(3, U16(900), U16(records[0].Length), U16(1), Specifiers(records[0])), Data(900, records));

    /// <summary>A template, and then its records.</summary>
    public static byte[] V9Flows(params TemplateField[][] records) =>
        Join(V9Template(256, records[0]), Data(256, records));

    /// <inheritdoc cref="V9Flows"/>
    public static byte[] IpfixFlows(params TemplateField[][] records) =>
        Join(IpfixTemplate(256, records[0]), Data(256, records));

    private static byte[] Specifiers(TemplateField[] cells) => Join(cells.Select(cell => cell.Specifier));
}
