using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class FrameSectionTests
{
    [Theory]
    [InlineData(315, 0, true)]
    [InlineData(315, 0, false)]
    [InlineData(104, 0, false)]
    [InlineData(313, 14, true)]
    public void A_section_is_one_sampled_packet(int element, int start, bool isVariable)
    {
        var bytes = SflowDatagrams.SampledFrame[start..];
        var section = isVariable
            ? new TemplateField(Join(U16(element), U16(65535)), [(byte)bytes.Length, .. bytes])
            : TemplateField.Of(element, bytes);

        var flow = Assert.Single(DecoderHarness.Of(Ipfix(IpfixFlows([section, TemplateField.Of(34, 10)]))).Flows);

        Assert.Equal(("198.51.100.9", 123), (flow.Source.ToString(), flow.SourcePort));
        Assert.Equal((10, 10_280, Now), (flow.Packets, flow.Bytes, flow.End));
    }

    [Fact]
    public void A_section_without_an_ip_header_is_counted() =>
        Assert.Equal("no-addresses=1", DecoderHarness.Of(Ipfix(IpfixFlows([TemplateField.Variable(315, 40)]))).Skipped);
}
