using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.SflowDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class SflowTests
{
    [Fact]
    public void A_sample_is_one_packet_of_its_ip_length_at_the_time_of_arrival()
    {
        var rawIp = Header(SampledFrame[14..], protocol: 11);

        var flows = Read(Sample(Header()), ExpandedSample(Header()), Sample(rawIp)).Flows;

        var expected = new Flow
        {
            Start = ExportDatagrams.Now,
            End = ExportDatagrams.Now,
            Source = Address.Parse("198.51.100.9"),
            Destination = Address.Parse("192.0.2.2"),
            Exporter = Address.Parse(Agent),
            InputInterface = 7,
            OutputInterface = 8,
            SourcePort = 123,
            DestinationPort = 9876,
            Protocol = IpProtocol.Udp,
            Packets = 512,
            Bytes = 512 * 1028,
            Sampling = 512,
            Traits = FlowTraits.HasCounts,
        };
        Assert.Equal([expected, expected, expected], flows);
    }

    [Theory]
    [InlineData("2001:db8::5", "2001:db8::5")]
    [InlineData("0.0.0.0", "192.0.2.1")]
    public void The_exporter_is_the_agent_or_else_the_sender(string agent, string exporter) =>
        Assert.Equal(
            exporter, ReadOutcome.Of(PcapBuilder.Of(From(agent, 0, Sample(Header())))).Flows[0].Exporter.ToString());

    [Fact]
    public void Decoded_fields_stand_in_for_a_header_and_never_count_beside_it()
    {
        var fields = Tagged(4, Words(60, 6), Ip("2001:db8::1"), Ip("2001:db8::2"), Words(443, 5000, 2, 0));

        var flows = Read(Sample(fields), Sample(fields, Header()), Sample(Header(), fields)).Flows;

        Assert.Equal([60, 1028, 1028], flows.Select(flow => flow.Bytes / 512));
        Assert.Equal((Address.Parse("2001:db8::1"), TcpControl.Syn), (flows[0].Source, flows[0].TcpFlags));
    }

    [Fact]
    public void The_destination_s_as_is_the_end_of_the_path_or_the_router_s_own()
    {
        var flows = Read(Sample(Gateway(64510, 64511), Header()), Sample(Header(), Gateway())).Flows;

        Assert.Equal([(64501u, 64511u), (64501u, 64500u)], flows.Select(flow => (flow.SourceAs, flow.DestinationAs)));
    }

    [Fact]
    public void Counters_and_vendors_structures_are_not_skipped_input()
    {
        var vendors = Tagged((4413 << 12) | 1, Words(1, 2));

        var outcome = Read(Counters, vendors, Sample(vendors, Header()));

        Assert.Equal((1, "", 0), (outcome.Flows.Count, outcome.Skipped, outcome.Report.Warnings.Count));
    }

    [Fact]
    public void A_sample_that_is_not_ip_is_counted_without_a_warning()
    {
        var outcome = Read(Sample(Header(Join(new byte[12], U16(0x0806), new byte[28]))));

        Assert.Equal(("no-addresses=1", 0), (outcome.Skipped, outcome.Report.Warnings.Count));
    }

    [Fact]
    public void Damage_costs_only_the_sample_that_it_touches()
    {
        var outcome = Read(Sample(Tagged(1, Words(1, 64, 4, 999))), Sample(Header()), Sample(Header())[..^8]);

        Assert.Equal((1, "malformed-datagram=1 malformed-sample=1"), (outcome.Flows.Count, outcome.Skipped));
    }

    private static ReadOutcome Read(params byte[][] samples) =>
        ReadOutcome.Of(PcapBuilder.Of(Of(Counters), Of(samples)));
}
