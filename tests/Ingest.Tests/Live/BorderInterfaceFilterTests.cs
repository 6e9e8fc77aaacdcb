using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class BorderInterfaceFilterTests
{
    private const string Core = "192.0.2.2";
    private const int Uplink = 3;
    private const int Inner = 5;

    [Fact]
    public void What_two_routers_report_counts_once_in_each_direction()
    {
        var run = Bordered(Uplink)
            .Process(Crossing(Uplink, Inner)).Process(Crossing(Uplink, Inner), Core)
            .Process(Crossing(Inner, Uplink), Core).Process(Crossing(Inner, Uplink))
            .Process(Crossing(Inner, Inner + 1));

        Assert.Equal(["192.0.2.1@3", "192.0.2.1@3"], run.Partitions);
        Assert.Equal(3, run.Dropped(DropReason.NotAtBorder));
    }

    [Theory]
    [InlineData(Uplink, Inner, false)]
    [InlineData(Inner, Uplink, true)]
    [InlineData(Uplink, Uplink + 1, false)]
    public void What_two_interfaces_report_counts_at_the_border(int input, int output, bool borderSeesEgress)
    {
        var atBorder = Crossing(input, output, borderSeesEgress);
        var inside = Crossing(input, output, !borderSeesEgress);

        var run = Bordered(Uplink, Uplink + 1).Process(atBorder).Process(inside)
            .Process(ExportDatagrams.Numbered(inside, 1)).Process(ExportDatagrams.Numbered(atBorder, 1));

        Assert.Equal((2, 2), (run.Flows.Count, run.Dropped(DropReason.NotAtBorder)));
    }

    [Fact]
    public void An_inner_interface_counts_again_when_the_border_has_stopped_reporting()
    {
        var run = Bordered(Uplink).Process(Crossing(Inner, Uplink, isEgress: true));
        var anotherFlow = Export(TemplateField.Of(10, Inner), TemplateField.Of(14, Uplink), TemplateField.Of(7, 443));

        run.Process(anotherFlow, arrival: Now + TimeSpan.MillisecondsPerHour);

        Assert.Equal(2, run.Flows.Count);
    }

    [Fact]
    public void Both_halves_of_a_bidirectional_record_count_as_one_record()
    {
        var both = Export(
            TemplateField.Of(10, Uplink), TemplateField.Of(14, Inner), TemplateField.Enterprise(29305, 2, 7));

        var run = Bordered(Uplink).Process(both).Process(both, Core);

        Assert.Equal([1, 7], run.Flows.Select(flow => flow.Packets));
        Assert.Equal((2, 1), (run.Processor.Report().Records, run.Dropped(DropReason.NotAtBorder)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(7, 2)]
    [InlineData(8, 2)]
    [InlineData(9, 0)]
    public void NetFlow_v5_and_sflow_report_their_interfaces(uint border, int flows)
    {
        var header = SflowDatagrams.Header();
        var sflow = SflowDatagrams.From(
            Router, 0, SflowDatagrams.Sample(header), SflowDatagrams.ExpandedSample(header));

        var run = Bordered(border).Process(V5(Uptime, 0, V5Record(Uptime, Uptime))).Process(sflow);

        Assert.Equal(Enumerable.Repeat($"{Router}@{border}", flows), run.Partitions);
    }

    private static DatagramProcessorHarness Bordered(params uint[] interfaces) => new(new CollectorOptions
    {
        PartitionBy = PartitionBy.Interface,
        Rules = new() { BorderInterfaces = interfaces.ToLookup(_ => Address.Parse(Router)) },
    });

    private static byte[] Crossing(int input, int output, bool isEgress = false) =>
        Export(TemplateField.Of(10, input), TemplateField.Of(14, output), TemplateField.Of(61, isEgress ? 1 : 0, 1));
}
