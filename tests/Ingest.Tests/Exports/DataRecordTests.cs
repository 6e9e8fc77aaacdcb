using Anomaly.Core;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class DataRecordTests
{
    private static readonly Flow Expected = new()
    {
        Start = Now - 3000,
        End = Now - 1000,
        Source = Address.Parse("198.51.100.9"),
        Destination = Address.Parse("100.64.3.7"),
        Exporter = Address.Parse("192.0.2.1"),
        SourcePort = 443,
        DestinationPort = 41820,
        Protocol = IpProtocol.Tcp,
        TcpFlags = TcpControl.Syn | TcpControl.Ack,
        Packets = 3,
        Bytes = 1404,
        SourceAs = 64501,
        DestinationAs = 64500,
        Sampling = 1,
        Traits = FlowTraits.HasCounts,
    };

    [Fact]
    public void A_v5_record_is_read_in_full() => Assert.Equal(
        Expected with { InputInterface = 1, OutputInterface = 2 },
        SingleFlow(V5(Uptime, 0, V5Record(Uptime - 3250, Uptime - 1250))));

    [Fact]
    public void A_v9_record_is_read_in_full_whatever_the_size_of_its_integers()
    {
        TemplateField[] cells =
        [
            TemplateField.Of(4, 6, 1), .. TemplateField.Endpoints, TemplateField.Of(7, 443, 2),
            TemplateField.Of(11, 41820, 2), TemplateField.Of(6, 0x112, 2), TemplateField.Of(0, []),
            TemplateField.Of(2, 3, 1), TemplateField.Of(1, 1404, 3), TemplateField.Of(16, 64501, 2),
            TemplateField.Of(17, 64500, 8), TemplateField.Of(22, Uptime - 3000), TemplateField.Of(21, Uptime - 1000),
        ];

        Assert.Equal(Expected, SingleFlow(V9(V9Flows(cells))));
    }

    [Fact]
    public void Variable_length_and_enterprise_fields_are_stepped_over()
    {
        static TemplateField[] WithText(int length) =>
        [
            TemplateField.Enterprise(9, 1, 777), TemplateField.Variable(96, length), .. TemplateField.Endpoints,
            TemplateField.Of(1, 1000 + length),
        ];

        var outcome = ReadOutcome.Of(PcapBuilder.Of(Ipfix(IpfixFlows(WithText(0), WithText(300), WithText(254)))));

        Assert.Equal([1000, 1300, 1254], outcome.Flows.Select(flow => flow.Bytes));
        Assert.All(outcome.Flows, flow => Assert.Equal(Expected.Destination, flow.Destination));
        Assert.All(outcome.Flows, flow => Assert.Equal(FlowTraits.HasBytes, flow.Traits));
        Assert.Null(outcome.Report.Packets);
    }

    [Fact]
    public void Of_two_address_families_the_one_that_is_filled_in_counts()
    {
        TemplateField[] v4 = [.. TemplateField.Endpoints, TemplateField.Of(27, "::"), TemplateField.Of(28, "::")];
        TemplateField[] v6 =
        [
            TemplateField.Of(8, 0), TemplateField.Of(12, 0), TemplateField.Of(27, "2001:db8::1"),
            TemplateField.Of(28, "2001:db8:1::2"),
        ];

        var flows = ReadOutcome.Of(PcapBuilder.Of(Ipfix(IpfixFlows(v4, v6)))).Flows;

        Assert.Equal(
            ["198.51.100.9 100.64.3.7", "2001:db8::1 2001:db8:1::2"],
            flows.Select(flow => $"{flow.Source} {flow.Destination}"));
    }

    [Fact]
    public void A_biflow_is_one_record_with_a_reply_if_the_responder_sent_anything()
    {
        static TemplateField[] Biflow(int replyBytes) =>
        [
            .. TemplateField.Endpoints, TemplateField.Of(4, 6, 1), TemplateField.Of(7, 443, 2),
            TemplateField.Of(1, 100), TemplateField.Enterprise(29305, 1, replyBytes),
            TemplateField.Enterprise(29305, 6, 4),
        ];

        var (flows, report) = ReadOutcome.Of(PcapBuilder.Of(Ipfix(IpfixFlows(Biflow(40), Biflow(0)))));

        Assert.Equal((2, 240, 3), (report.Records, report.Bytes, flows.Count));
        Assert.Equal((Expected.Destination, 443, 40), (flows[1].Source, (int)flows[1].DestinationPort, flows[1].Bytes));
        Assert.Equal((FlowTraits.Reply | FlowTraits.HasBytes, TcpControl.Rst), (flows[1].Traits, flows[1].TcpFlags));
    }

    [Theory]
    [InlineData(1, 50, 23, 60, 50)]
    [InlineData(1, 0, 23, 60, 60)]
    [InlineData(85, 900, 1, 0, 0)]
    [InlineData(85, 900, 210, 0, 900)]
    public void Deltas_come_before_post_counters_and_totals(int first, int value, int second, int other, long bytes)
    {
        TemplateField[] cells =
            [.. TemplateField.Endpoints, TemplateField.Of(first, value), TemplateField.Of(second, other)];

        Assert.Equal(bytes, SingleFlow(V9(V9Flows(cells))).Bytes);
    }

    [Theory]
    [InlineData(32, 0x030D, 7, 5555)]
    [InlineData(176, 3, 177, 13)]
    [InlineData(7, 0, 11, 0x030D)]
    [InlineData(7, 0x030D, 11, 0)]
    [InlineData(7, 3, 11, 13)]
    public void Icmp_type_and_code_become_the_destination_port(int first, int value, int second, int other)
    {
        TemplateField[] cells =
        [
            .. TemplateField.Endpoints, TemplateField.Of(4, 1), TemplateField.Of(6, 16), TemplateField.Of(first, value),
            TemplateField.Of(second, other),
        ];

        var flow = SingleFlow(V9(V9Flows(cells)));

        Assert.Equal((0, 0x030D, TcpControl.None), ((int)flow.SourcePort, (int)flow.DestinationPort, flow.TcpFlags));
    }

    [Fact]
    public void A_count_that_overflows_when_scaled_is_skipped()
    {
        var datagram = V9(
            V9Flows([.. TemplateField.Endpoints, TemplateField.Of(1, 1L << 62, 8), TemplateField.Of(34, 4)]));

        Assert.Equal("implausible-count=1", ReadOutcome.Of(PcapBuilder.Of(datagram)).Skipped);
    }

    [Fact]
    public void Records_without_addresses_are_counted() =>
        Assert.Equal(
            "no-addresses=2",
            ReadOutcome.Of(PcapBuilder.Of(V9(V9Flows([TemplateField.Of(1, 5)], [TemplateField.Of(1, 6)])))).Skipped);

    private static Flow SingleFlow(byte[] datagram) => Assert.Single(ReadOutcome.Of(PcapBuilder.Of(datagram)).Flows);
}
