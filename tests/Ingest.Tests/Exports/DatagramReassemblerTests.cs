using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class DatagramReassemblerTests
{
    private const int FragmentLength = 40;

    private static readonly byte[] Udp = PcapBuilder.Udp(V5(Uptime, 0, V5Record(1, 2), V5Record(3, 4)));

    [Theory]
    [InlineData(2, "", 0, 1, 2, 3)]
    [InlineData(2, "", 3, 1, 1, 0, 2)]
    [InlineData(0, "fragmented-datagram=1", 0, 1, 3)]
    public void Fragments_are_joined_in_any_order(int flows, string skipped, params int[] order)
    {
        var overV4 = Read(order.Select(index => V4Fragment(index)));
        var overV6 = Read(order.Select(V6Fragment));

        Assert.Equal((flows, skipped), (overV4.Flows.Count, overV4.Skipped));
        Assert.Equal((flows, skipped), (overV6.Flows.Count, overV6.Skipped));
    }

    [Fact]
    public void A_reused_id_does_not_mix_two_datagrams()
    {
        var stale = PcapBuilder.Ipv4(new byte[FragmentLength], fragment: 0x2000);

        var outcome = Read([stale, .. Enumerable.Range(0, 4).Select(index => V4Fragment(index))]);

        Assert.Equal((2, "fragmented-datagram=1"), (outcome.Flows.Count, outcome.Skipped));
    }

    [Theory]
    [InlineData(DatagramReassembler.MaxDatagrams - 1, 2)]
    [InlineData(DatagramReassembler.MaxDatagrams, 0)]
    public void Incomplete_datagrams_are_limited(int others, int flows)
    {
        var between = Enumerable.Range(0, others).Select(index => V4Fragment(0, $"10.0.0.{index}"));

        Assert.Equal(flows, Read([V4Fragment(0), .. between, V4Fragment(1), V4Fragment(2), V4Fragment(3)]).Flows.Count);
    }

    private static byte[] Piece(int index) => Udp.Chunk(FragmentLength).ElementAt(index);

    private static byte[] V4Fragment(int index, string sender = "192.0.2.1") =>
        PcapBuilder.Ipv4(Piece(index), sender, fragment: (index < 3 ? 0x2000 : 0) | (index * FragmentLength / 8));

    private static byte[] V6Fragment(int index) => PcapBuilder.Ipv6(
        Join([17, 0], U16((index * FragmentLength) | (index < 3 ? 1 : 0)), U32(7), Piece(index)), "2001:db8::7", 44);

    private static ReadOutcome Read(IEnumerable<byte[]> packets)
    {
        var sink = new CollectingSink();
        var output = new FlowWriter(sink, new InputProblemLog());
        var exports = new ExportCaptureDecoder(output, new ReadOptions());
        foreach (var packet in packets)
        {
            exports.Read(packet, LinkType.RawIp, Now / 1000);
        }

        output.Exporters.Close();
        output.Flush();
        return new ReadOutcome(sink.Flows, new ReadReport { Skipped = output.Problems.SkippedByReason() });
    }
}
