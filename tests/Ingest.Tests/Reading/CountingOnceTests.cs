using Anomaly.Core;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.Ingest.Tests;

public sealed class CountingOnceTests
{
    private const string First = "192.0.2.1";
    private const string Second = "192.0.2.2";

    private static readonly ReadOptions Detection = new() { DropsCopies = true };

    [Fact]
    public void Ingress_and_egress_of_one_router_give_a_warning_and_count_once_on_request()
    {
        var capture = PcapBuilder.Of(V9(V9Flows(Record(1, 2, Of(61, 0)), Record(1, 2, Of(61, 1)))));

        var listed = ReadOutcome.Of(capture).Report;

        Assert.Equal(20, listed.Packets);
        Assert.Contains("at ingress and at egress", Assert.Single(listed.Warnings));
        Assert.Equal(10, ReadOutcome.Of(capture, Detection).Report.Packets);
        Assert.Equal(10, ReadOutcome.Of(capture, WithBorders((First, 1))).Report.Packets);
    }

    [Fact]
    public void Ingress_and_egress_of_one_interface_are_different_packets()
    {
        TemplateField[] outgoing = [Of(8, "100.64.3.7"), Of(12, "198.51.100.9"), .. Record(2, 1, Of(61, 1))[2..]];

        var report = ReadOutcome.Of(PcapBuilder.Of(V9(V9Flows(Record(1, 2, Of(61, 0)), outgoing))), Detection).Report;

        Assert.Equal((20, 0), (report.Packets, report.Warnings.Count));
    }

    [Fact]
    public void A_flow_that_two_routers_report_counts_once_and_names_both()
    {
        var report = ReadOutcome.Of(FromBothRouters(Record(1, 2), Record(5, 6)), Detection).Report;

        Assert.Equal(10, report.Packets);
        Assert.Contains($"{Second} reports the same packets as exporter {First}", Assert.Single(report.Warnings));
    }

    [Fact]
    public void An_egress_record_that_comes_first_counts_once_at_a_border()
    {
        var capture = PcapBuilder.Of(V9(V9Flows(Record(1, 2, Of(61, 1)), Record(1, 2, Of(61, 0)))));

        Assert.Equal(10, ReadOutcome.Of(capture, WithBorders((First, 1))).Report.Packets);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(5, false)]
    public void Records_that_come_in_pairs_may_be_counted_twice(int copies, bool isNoticed)
    {
        var records = Enumerable.Range(1, 40).SelectMany(port => Enumerable.Repeat(Record(1, 2, Of(7, port)), copies));

        var (flows, report) = ReadOutcome.Of(PcapBuilder.Of(V9(V9Flows([.. records]))), Detection);

        Assert.Equal((isNoticed, isNoticed), (flows[^1].MayBeCountedTwice, report.Warnings.Count == 1));
    }

    [Theory]
    [InlineData("ABABAB", true)]
    [InlineData("AABBAA", false)]
    public void Two_agents_that_sample_one_flow_in_turn_are_noticed(string agents, bool isNoticed)
    {
        var sample = SflowDatagrams.Sample(SflowDatagrams.Header());
        var datagrams = agents.Select((agent, index) =>
            SflowDatagrams.From(agent == 'A' ? First : Second, agents.AsSpan(0, index).Count(agent), sample));

        var (flows, report) = ReadOutcome.Of(PcapBuilder.Of([.. datagrams]), Detection);

        Assert.Equal((isNoticed, isNoticed), (flows[^1].MayBeCountedTwice, report.Warnings.Count > 0));
    }

    [Fact]
    public void Transit_counts_where_it_enters_even_if_the_routers_sample_different_packets()
    {
        var capture = FromBothRouters(Record(1, 2, Of(7, 1000)), Record(5, 6, Of(7, 2000)));

        var flows = ReadOutcome.Of(capture, WithBorders((First, 1), (Second, 6))).Flows;

        Assert.Equal(First, Assert.Single(flows).Exporter.ToString());
    }

    [Theory]
    [InlineData(0x40, false)]
    [InlineData(0x81, true)]
    public void A_flow_keeps_its_interfaces_and_whether_it_was_dropped(int status, bool isDropped)
    {
        var flow = Assert.Single(DecoderHarness.Of(V9(V9Flows(Record(3, 4, Of(89, status, 1))))).Flows);

        Assert.Equal((3u, 4u, isDropped), (flow.InputInterface, flow.OutputInterface, flow.Has(FlowTraits.Dropped)));
    }

    private static TemplateField[] Record(int input, int output, params TemplateField[] more) =>
        [.. Endpoints, Of(2, 10), Of(10, input), Of(14, output), .. more];

    private static byte[] FromBothRouters(TemplateField[] first, TemplateField[] second) => new PcapBuilder()
        .WithFrames(PcapBuilder.Frame(V9(V9Flows(first)), First), PcapBuilder.Frame(V9(V9Flows(second)), Second));

    private static ReadOptions WithBorders(params (string Exporter, uint Index)[] borders) =>
        new() { BorderInterfaces = borders.ToLookup(each => Address.Parse(each.Exporter), each => each.Index) };
}
