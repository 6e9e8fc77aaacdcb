using System.Text;
using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

/// <summary>Writes a small MaxMind DB: an IPv6 tree of 24-bit records, with IPv4 in its first 32 bits.</summary>
internal static class MaxMindFileBuilder
{
    private const int Empty = -1;
    private const int DataSeparator = 16;

    public static byte[] Of(params (string Prefix, uint System)[] networks)
    {
        List<int[]> nodes = [[Empty, Empty]];
        var data = new List<byte>();
        foreach (var (text, system) in networks)
        {
            Insert(nodes, Prefix.Parse(text), leaf: Empty - 1 - data.Count);
            data.AddRange([0xE1, .. Text("autonomous_system_number"), .. Number(system)]);
        }

        var records = nodes.SelectMany(node => node).Select(record => record switch
        {
            >= 0 => record,
            Empty => nodes.Count,
            _ => nodes.Count + DataSeparator + (Empty - 1 - record),
        });
        var tree = records.SelectMany(record => new[] { (byte)(record >> 16), (byte)(record >> 8), (byte)record });
        byte[] marker = [0xAB, 0xCD, 0xEF, .. "MaxMind.com"u8];
        return [.. tree, .. new byte[DataSeparator], .. data, .. marker, .. Metadata(nodes.Count)];
    }

    private static void Insert(List<int[]> nodes, Prefix prefix, int leaf)
    {
        var (bits, length) = prefix.First.IsV4
            ? ((uint)prefix.First.Low, prefix.Length + 96)
            : (prefix.First.Bits, prefix.Length);
        var node = 0;
        for (var depth = 0; depth < length; depth++)
        {
            var branch = (int)((bits >> (127 - depth)) & 1);
            if (nodes[node][branch] == Empty)
            {
                nodes[node][branch] = depth == length - 1 ? leaf : nodes.Count;
                nodes.Add([Empty, Empty]);
            }

            node = nodes[node][branch];
        }
    }

    private static byte[] Metadata(int nodes) =>
    [
        0xE9,
        .. Text("node_count"), .. Number((uint)nodes),
        .. Text("record_size"), 0xA1, 24,
        .. Text("ip_version"), 0xA1, 6,
        .. Text("database_type"), .. Text("Test-ASN"),
        .. Text("languages"), 0x00, 0x04,
        .. Text("binary_format_major_version"), 0xA1, 2,
        .. Text("binary_format_minor_version"), 0xA0,
        .. Text("build_epoch"), 0x01, 0x02, 1,
        .. Text("description"), 0xE0,
    ];

    private static byte[] Text(string text) => [(byte)(0x40 | text.Length), .. Encoding.ASCII.GetBytes(text)];

    private static byte[] Number(uint value) =>
        [0xC4, (byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
