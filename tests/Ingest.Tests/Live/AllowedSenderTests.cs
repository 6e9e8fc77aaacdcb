using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class AllowedSenderTests
{
    private static readonly CollectorOptions Listed = Allowing("192.0.2.0/28");

    [Theory]
    [InlineData("127.0.0.1", false)]
    [InlineData("127.8.0.1", false)]
    [InlineData("::1", false)]
    [InlineData("192.0.2.1", true)]
    [InlineData("2001:db8::7f00:1", true)]
    public void Without_a_list_only_loopback_is_trusted(string sender, bool isUnvouched)
    {
        var run = new DatagramProcessorHarness().Process(Export(), sender);

        Assert.Equal(isUnvouched, Assert.Single(run.Flows).Has(FlowTraits.Unvouched));
        Assert.Equal(!isUnvouched, run.Exporter.Vouched);
    }

    [Fact]
    public void With_a_list_others_are_counted_and_refused()
    {
        var run = new DatagramProcessorHarness(Listed).Process(Export()).Process(Export(), "::1")
            .Process(Export(), "192.0.2.99");

        var report = run.Processor.Report();
        Assert.Equal([FlowTraits.HasPackets, FlowTraits.HasPackets], run.Flows.Select(flow => flow.Traits));
        Assert.Equal((3, 2, 1), (report.Datagrams, report.Records, report.Skipped["unlisted-sender"]));
        Assert.Equal(Address.Parse("192.0.2.99"), Assert.Single(report.Complaints).Sender);
        Assert.Equal(["::1", Router], report.Exporters.Select(exporter => exporter.Address));
    }

    [Fact]
    public void An_sflow_agent_is_checked_by_its_sender_and_not_by_the_address_that_it_claims()
    {
        var sample = SflowDatagrams.Sample(SflowDatagrams.Header());
        var claiming = SflowDatagrams.From("127.0.0.1", 0, sample);

        Assert.True(Assert.Single(new DatagramProcessorHarness().Process(claiming).Flows).Has(FlowTraits.Unvouched));
        Assert.Empty(new DatagramProcessorHarness(Listed).Process(claiming, "192.0.2.99").Flows);
        var run = new DatagramProcessorHarness(Listed).Process(SflowDatagrams.Of(sample));

        Assert.False(run.Flows.Single().Has(FlowTraits.Unvouched));
    }

    [Fact]
    public void Data_that_waited_for_its_template_keeps_the_trust_of_its_own_sender()
    {
        var run = new DatagramProcessorHarness()
            .Process(Ipfix(Data(256, TemplateField.Endpoints)))
            .Process(Ipfix(IpfixTemplate(256, TemplateField.Endpoints)))
            .Process(Ipfix(IpfixTemplate(256, TemplateField.Endpoints)), "127.0.0.1");

        run.Processor.Tick(Now + 1000);

        Assert.True(Assert.Single(run.Flows).Has(FlowTraits.Unvouched));
    }

    [Fact]
    public void A_new_list_applies_to_the_next_datagram()
    {
        var run = new DatagramProcessorHarness(Listed).Process(Export());

        run.Processor.ApplyRules(Allowing("198.51.100.1/32").Rules);
        run.Process(Export()).Process(Export(), "198.51.100.1");

        Assert.Equal([Router, "198.51.100.1"], run.Flows.Select(flow => flow.Exporter.ToString()));
    }

    private static CollectorOptions Allowing(string prefix) =>
        new() { Rules = new() { Exporters = [Prefix.Parse(prefix)] } };
}
