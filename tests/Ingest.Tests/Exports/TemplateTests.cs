using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class TemplateTests
{
    // The same bytes, which one template reads as a byte count and the other as a packet count.
    private static readonly TemplateField[] AsBytes = [.. TemplateField.Endpoints, TemplateField.Of(1, 7)];
    private static readonly TemplateField[] AsPackets = [.. TemplateField.Endpoints, TemplateField.Of(2, 7)];
    private static readonly byte[] Records = Data(256, AsBytes);

    [Fact]
    public void What_follows_an_ipfix_message_is_counted_unless_it_is_padding()
    {
        var message = Ipfix(IpfixFlows(TemplateField.Endpoints));

        Assert.Equal("malformed-datagram=1", DecoderHarness.Of(BigEndianBytes.Join(message, message)).Skipped);
        Assert.Equal("", DecoderHarness.Of(BigEndianBytes.Join(message, new byte[3])).Skipped);
    }

    [Fact]
    public void A_template_belongs_to_its_exporter_domain_and_protocol()
    {
        var outcome = ReadOutcome.Of(new PcapBuilder().WithFrames(
            PcapBuilder.Frame(V9(V9Template(256, AsBytes))),
            PcapBuilder.Frame(V9(Records), sender: "192.0.2.77"),
            PcapBuilder.Frame(V9(domain: 1, Records)),
            PcapBuilder.Frame(Ipfix(Records)),
            PcapBuilder.Frame(V9(Records))));

        Assert.Single(outcome.Flows);
        Assert.Equal("unknown-template=3", outcome.Skipped);
        Assert.Equal(
            "standard input: packet 2: template 256 of 192.0.2.77 did not come in time", outcome.Report.Warnings[0]);
    }

    [Fact]
    public void A_port_has_its_own_templates_and_else_the_latest()
    {
        var outcome = ReadOutcome.Of(new PcapBuilder().WithFrames(
            PcapBuilder.Frame(V9(V9Template(256, AsBytes)), port: 1),
            PcapBuilder.Frame(V9(V9Template(256, AsPackets)), port: 2),
            PcapBuilder.Frame(V9(Records), port: 1),
            PcapBuilder.Frame(V9(Records), port: 2),
            PcapBuilder.Frame(V9(Records), port: 3)));

        Assert.Equal([7, 0, 0], outcome.Flows.Select(flow => flow.Bytes));
    }

    [Fact]
    public void A_template_can_be_redefined() => Assert.Equal(
        [7, 0],
        ReadOutcome.Of(PcapBuilder.Of(V9(V9Flows(AsBytes), V9Flows(AsPackets)))).Flows.Select(flow => flow.Bytes));

    [Fact]
    public void Padding_and_withdrawals_are_ignored()
    {
        var padded = Set(256, Records[4..], new byte[3]);

        var outcome = ReadOutcome.Of(PcapBuilder.Of(
            V9(V9Template(256, AsBytes), padded, new byte[40]),
            Ipfix(IpfixTemplate(256, AsBytes), Set(2, U16(256), U16(0)), padded)));

        Assert.Equal((2, ""), (outcome.Flows.Count, outcome.Skipped));
    }

    [Fact]
    public void A_bad_redefinition_does_not_leave_the_old_template_in_force()
    {
        var outcome = ReadOutcome.Of(
            PcapBuilder.Of(V9(V9Template(256, AsBytes), V9Template(256, [TemplateField.Of(1, [])]), Records)));

        Assert.Equal("malformed-template=1 unknown-template=1", outcome.Skipped);
    }

    [Fact]
    public void Damage_costs_only_the_part_that_it_touches()
    {
        TemplateField[] variable = [.. TemplateField.Endpoints, TemplateField.Variable(96, 20)];

        var outcome = ReadOutcome.Of(PcapBuilder.Of(
            V9(V9Flows(AsBytes), U16(256), U16(2)),
            V9(Set(0, U16(300), U16(9), U32(0x0001_0004)), Set(77), Records),
            Ipfix(IpfixTemplate(257, variable), Set(257, Data(257, variable, variable)[4..^1])),
            Ipfix(Records)[..^1],
            V5(Uptime, 0, V5Record(1, 2))[..^1],
            [0, 9, 0]));

        Assert.Equal(3, outcome.Flows.Count);
        Assert.Equal("malformed-datagram=4 malformed-set=2 malformed-template=1", outcome.Skipped);
    }

    [Fact]
    public void Templates_fields_and_domains_are_limited()
    {
        var templates = Enumerable.Range(256, TemplateStore.MaxTemplates + 1).Select(id => V9Template(id, AsBytes));
        var wide = V9Template(256, [.. Enumerable.Repeat(TemplateField.Of(210, 0), TemplateSetReader.MaxFields + 1)]);
        var domains = Enumerable.Range(1, SenderQuota.Domains.PerSender).Select(domain => V9(domain));

        var outcome = ReadOutcome.Of(PcapBuilder.Of([V9([.. templates, wide]), .. domains]));

        Assert.Equal("malformed-template=1 too-many-exporters=1 too-many-templates=1", outcome.Skipped);
    }
}
