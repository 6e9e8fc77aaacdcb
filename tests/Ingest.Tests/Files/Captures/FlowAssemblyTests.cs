using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;

namespace Anomaly.Ingest.Tests;

public sealed class FlowAssemblyTests
{
    [Fact]
    public void Packets_add_up_by_5_tuple_and_are_scaled()
    {
        var capture = PcapBuilder.OfPackets((5, Tcp(2)), (6, Tcp(4, port: 1)), (900, Tcp(16)), (4, Tcp(1)));

        var flows = ReadOutcome.Of(capture, new ReadOptions { Sampling = 10 }).Flows;

        Assert.Equal([(30L, 1200L), (10L, 400L)], flows.Select(flow => (flow.Packets, flow.Bytes)));
        Assert.Equal(TcpControl.Syn | TcpControl.Ack | TcpControl.Fin, flows[0].TcpFlags);
        Assert.Equal((896, 10u), (flows[0].End - flows[0].Start, flows[0].Sampling));
    }

    [Theory]
    [InlineData(new[] { 0, 15, 31, 32 }, new long[] { 2, 2 })]
    [InlineData(new[] { 0, 15, 30, 45, 59, 60, 70, 80, 90 }, new long[] { 5, 4 })]
    [InlineData(new[] { 0, 1, 900_000, 2, 3, 4 }, new long[] { 2, 1, 3 })]
    public void Timeouts_and_jumps_of_the_clock_end_a_flow(int[] seconds, long[] packets)
    {
        var capture = PcapBuilder.OfPackets(seconds.Select(second => (second * 1000L, Tcp(16))));

        Assert.Equal(packets, ReadOutcome.Of(capture).Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void A_full_table_gives_up_its_oldest_flow()
    {
        var sink = new CollectingSink();
        var output = new FlowWriter(sink, new InputProblemLog());
        var assembler = new FlowAssembler(output, sampling: 1, capacity: 2);
        foreach (var port in new[] { 1, 2, 1, 3, 2, 1 })
        {
            Assert.True(PacketHeaders.TryRead(Tcp(16, port), LinkType.RawIp, out var packet));
            assembler.Add(packet, time: 0);
        }

        assembler.Flush();
        output.Flush();

        Assert.Equal("1×2 2×2 3×1 1×1", Describe(sink.Flows));
    }

    [Fact]
    public void Later_fragments_join_their_first_if_it_was_seen()
    {
        var capture = PcapBuilder.OfPackets(
            (0, PcapBuilder.Ipv4(PcapBuilder.Udp([1], port: 53), fragment: 0x2000, id: 7)),
            (1, PcapBuilder.Ipv4(PcapBuilder.Udp([1], port: 123), fragment: 0x2000, id: 8)),
            (2, PcapBuilder.Ipv4([9, 9, 9, 9], fragment: 0x2001, id: 7)),
            (3, PcapBuilder.Ipv4([9, 9, 9, 9], fragment: 2, id: 7)),
            (4, PcapBuilder.Ipv4([9, 9, 9, 9], fragment: 2, id: 9)),
            (5, PcapBuilder.Ipv6(Join([17, 0, 0, 1], U32(7), PcapBuilder.Udp([1], port: 389)), "2001:db8::7", 44)),
            (6, PcapBuilder.Ipv6(Join([17, 0, 0, 8], U32(7), [9, 9, 9, 9]), "2001:db8::7", 44)),
            (40_000, PcapBuilder.Ipv4([9, 9, 9, 9], fragment: 2, id: 8)));

        Assert.Equal("53×3 123×1 0×1 389×2 0×1", Describe(ReadOutcome.Of(capture).Flows));
    }

    [Fact]
    public void Only_a_bad_ip_header_is_warned_of()
    {
        var arp = Join(new byte[12], U16(0x0806), new byte[28]);

        var outcome = ReadOutcome.Of(
            new PcapBuilder().WithFrames(arp, PcapBuilder.Frame([1]), PcapBuilder.Frame([1])[..20]));

        Assert.Equal("bad-ip-header=1 not-ip=1", outcome.Skipped);
        Assert.Contains("packet 3", Assert.Single(outcome.Report.Warnings));
    }

    [Fact]
    public void A_long_capture_with_a_lasting_flow_can_be_streamed()
    {
        var packets = Enumerable.Range(0, 20_000).Select(n => (n * 100L, Tcp(16, n % 10 == 0 ? 1 : 2 + n)));
        var inputs = ReadOutcome.Piped(PcapBuilder.OfPackets(packets));

        var report = TimeOrder.TryStream(inputs, new CallbackSink(() => { }), new ReadOptions(), default);

        Assert.Equal((18_000 + 34, 20_000), (report?.Records, report?.Packets));
    }

    private static byte[] Tcp(int flags, int port = 40000) =>
        PcapBuilder.Ipv4(PcapBuilder.Tcp(flags, port), protocol: 6);

    private static string Describe(List<Flow> flows) =>
        string.Join(' ', flows.Select(flow => $"{flow.SourcePort}×{flow.Packets}"));
}
