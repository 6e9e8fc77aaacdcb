using Anomaly.Core;
using static Anomaly.Core.TcpControl;
using static Anomaly.Ingest.Tests.SampleInputs;

namespace Anomaly.Ingest.Tests;

public sealed class ZeekConnTests
{
    private const string Answered =
        "1713740391.343651 C1 10.0.0.1 2163 10.0.0.2 22 tcp 3.463938 SF ShAdF 12 1882 14 2430";

    [Fact]
    public void A_connection_is_one_record_and_two_flows()
    {
        var forward = new Flow
        {
            Start = 1_713_740_391_343,
            End = 1_713_740_394_807,
            Source = Address.Parse("10.0.0.1"),
            Destination = Address.Parse("10.0.0.2"),
            SourcePort = 2163,
            DestinationPort = 22,
            Protocol = IpProtocol.Tcp,
            TcpFlags = Syn | Ack | Fin,
            Packets = 12,
            Bytes = 1882,
            Sampling = 1,
            Traits = FlowTraits.HasCounts,
        };
        var reply = forward with
        {
            Source = forward.Destination,
            Destination = forward.Source,
            SourcePort = 22,
            DestinationPort = 2163,
            TcpFlags = Syn | Ack | Psh,
            Packets = 14,
            Bytes = 2430,
            Traits = FlowTraits.HasCounts | FlowTraits.Reply,
        };

        var (flows, report) = ReadOutcome.Of(Zeek(Answered, "#close 2024-04-21"));

        Assert.Equal([forward, reply], flows);
        Assert.Equal((1, 26, 4312), (report.Records, report.Packets, report.Bytes));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void An_unanswered_connection_has_no_reply_and_udp_has_no_flags()
    {
        var flow = Assert.Single(ReadOutcome.Of(Zeek("7.5 C 10.0.0.1 1 10.0.0.2 53 udp - S0 D 1 85 0 0")).Flows);

        Assert.Equal((7500, 7500, None), (flow.Start, flow.End, flow.TcpFlags));
    }

    [Theory]
    [InlineData("S0", "S", new[] { Syn })]
    [InlineData("S0", "-", new[] { Syn })]
    [InlineData("REJ", "Sr", new[] { Syn, Rst | Ack })]
    [InlineData("REJ", "-", new[] { Syn, Rst | Ack })]
    [InlineData("RSTO", "ShR", new[] { Syn | Rst, Syn | Ack })]
    [InlineData("OTH", "^dA", new[] { Ack, Psh | Ack })]
    [InlineData("SF", "-", new[] { Syn | Ack | Fin, Syn | Ack | Fin })]
    public void Flags_come_from_the_history_or_else_the_state(string state, string history, TcpControl[] flags)
    {
        var (flows, report) = ReadOutcome.Of(Zeek($"1 C 10.0.0.1 1 10.0.0.2 2 tcp - {state} {history} - - - -"));

        Assert.Equal(flags, flows.Select(flow => flow.TcpFlags));
        Assert.Null(report.Packets);
    }

    [Theory]
    [InlineData("10.0.0.1 8 10.0.0.2 0", 1, 1, new[] { 0x0800, 0 })]
    [InlineData("10.0.0.1 3 10.0.0.2 13", 0, 1, new[] { 0x030D })]
    [InlineData("fe80::1 128 fe80::2 129", 1, 58, new[] { 0x8000, 0x8100 })]
    public void Icmp_ports_become_type_and_code(string endpoints, int replies, byte protocol, int[] ports)
    {
        var flows = ReadOutcome.Of(Zeek($"1 C {endpoints} icmp - OTH - 1 36 {replies} {replies * 36}")).Flows;

        Assert.Equal(ports, flows.Select(flow => (int)flow.DestinationPort));
        Assert.All(flows, flow => Assert.Equal((protocol, 0), (flow.Protocol, (int)flow.SourcePort)));
    }

    [Fact]
    public void Joined_logs_are_each_read_by_their_own_fields()
    {
        const string Reordered = "#fields\tid.resp_h\tid.orig_h\tts\torig_pkts\tproto\tip_proto\n"
            + "10.0.0.2\t10.0.0.1\t9\t5\tunknown_transport\t47\n";

        var outcome = ReadOutcome.Of(Zeek(Answered) + ZeekDnsLog + Reordered);

        Assert.Equal((2, "not-a-conn-log=1"), (outcome.Report.Records, outcome.Skipped));
        Assert.Equal((9000, IpProtocol.Gre), (outcome.Flows[^1].Start, outcome.Flows[^1].Protocol));
    }

    [Fact]
    public void A_bad_half_skips_the_whole_record()
    {
        var outcome = ReadOutcome.Of(Zeek(Answered + "x", Answered + "000000000000"));

        Assert.Empty(outcome.Flows);
        Assert.Equal("bad-value=1 implausible-count=1", outcome.Skipped);
        Assert.Equal("standard input:4: resp_ip_bytes is not a count: '2430x'", outcome.Report.Warnings[0]);
    }

    [Fact]
    public void The_sampling_setting_scales_both_directions() =>
        Assert.Equal(260, ReadOutcome.Of(Zeek(Answered), new ReadOptions { Sampling = 10 }).Report.Packets);
}
