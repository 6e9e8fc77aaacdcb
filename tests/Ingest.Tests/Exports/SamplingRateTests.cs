using Anomaly.Core;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class SamplingRateTests
{
    private static readonly TemplateField SystemScope = TemplateField.Of(1, 0);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1000, 1000)]
    [InlineData(0x4000 | 1000, 1000)]
    public void V5_announces_its_rate_in_the_header(int field, long rate) =>
        Assert.Equal([rate], RatesOf(V5(Uptime, field, V5Record(1, 2))));

    [Fact]
    public void An_option_sets_the_rate_of_its_own_domain_from_then_on()
    {
        var flows = V9Flows(Record());

        var rates = RatesOf(
            V9(flows),
            V9(V9Options([SystemScope, TemplateField.Of(34, 100)])),
            Numbered(V9(flows), 1),
            V9(domain: 2, flows));

        Assert.Equal([1, 100, 1], rates);
    }

    [Theory]
    [InlineData(0.001, 8, 1000)]
    [InlineData(0.001, 4, 1000)]
    [InlineData(0, 8, 1)]
    [InlineData(2, 8, 1)]
    [InlineData(double.NaN, 8, 1)]
    public void A_probability_gives_its_inverse(double probability, int length, long rate)
    {
        var bits = length == 8
            ? BitConverter.DoubleToInt64Bits(probability)
            : BitConverter.SingleToInt32Bits((float)probability);
        var selector = IpfixOptions([TemplateField.Of(302, 5), TemplateField.Of(311, bits, length)]);

        Assert.Equal([rate], RatesOf(Ipfix(selector, IpfixFlows(Record(TemplateField.Of(302, 5))))));
    }

    [Fact]
    public void Records_name_their_sampler()
    {
        var samplers = V9Options(
            [SystemScope, TemplateField.Of(48, 1, 1), TemplateField.Of(50, 2000)],
            [SystemScope, TemplateField.Of(48, 2, 1), TemplateField.Of(50, 4000)]);
        var flows = V9Flows(
            Record(TemplateField.Of(48, 2)), Record(TemplateField.Of(48, 1)), Record(TemplateField.Of(48, 3)));

        Assert.Equal([4000, 2000, 1], RatesOf(V9(samplers, flows)));
    }

    [Fact]
    public void A_domain_that_announces_nothing_finds_its_sampler_in_another()
    {
        var samplers = V9(domain: 6, V9Options([SystemScope, TemplateField.Of(48, 1), TemplateField.Of(50, 2000)]));
        var named = V9(domain: 256, V9Flows(Record(TemplateField.Of(48, 1)), Record(TemplateField.Of(48, 2))));

        Assert.Equal([2000, 1, 2000], RatesOf(samplers, named, V9(domain: 512, V9Flows(Record()))));
    }

    [Fact]
    public void A_sampler_that_records_do_not_name_covers_them() => Assert.Equal(
        [500],
        RatesOf(V9(V9Options([SystemScope, TemplateField.Of(48, 1), TemplateField.Of(50, 500)]), V9Flows(Record()))));

    [Fact]
    public void The_rate_of_an_interface_comes_before_the_general_one()
    {
        var datagram = V9(
            V9Options([TemplateField.Of(2, 7), TemplateField.Of(34, 64)]),
            V9Options([SystemScope, TemplateField.Of(34, 100)]),
            V9Flows(Record(TemplateField.Of(10, 7)), Record(TemplateField.Of(10, 8))));

        Assert.Equal([64, 100], RatesOf(datagram));
    }

    [Theory]
    [InlineData(305, 1, 306, 9, 10)]
    [InlineData(305, 2, 306, 198, 100)]
    [InlineData(305, 1, 306, 0, 1)]
    [InlineData(305, 512, 304, 1, 512)]
    [InlineData(307, 100, 308, 9900, 100)]
    [InlineData(309, 2, 310, 2000, 1000)]
    public void Ipfix_selectors_give_their_ratio(int first, int value, int second, int other, long rate)
    {
        var selector = IpfixOptions(
            [TemplateField.Of(302, 5), TemplateField.Of(first, value), TemplateField.Of(second, other)]);

        Assert.Equal([rate], RatesOf(Ipfix(selector, IpfixFlows(Record(TemplateField.Of(302, 5))))));
    }

    [Fact]
    public void A_record_may_state_its_own_rate() =>
        Assert.Equal(
            [2048, 1], RatesOf(V9(V9Flows(Record(TemplateField.Of(34, 2048)), Record(TemplateField.Of(34, 0))))));

    [Fact]
    public void The_setting_replaces_what_is_announced()
    {
        var capture = PcapBuilder.Of(V5(Uptime, 1000, V5Record(1, 2)), V9(V9Flows(Record(TemplateField.Of(34, 2048)))));

        var flows = ReadOutcome.Of(capture, new ReadOptions { Sampling = 10 }).Flows;

        Assert.Equal([(10u, 30L), (10u, 30L)], flows.Select(flow => (flow.Sampling, flow.Packets)));
    }

    [Fact]
    public void An_exporter_s_own_setting_comes_first()
    {
        var options = new ReadOptions
        {
            Sampling = 10,
            SamplingByExporter = new Dictionary<Address, uint>
            {
                [Address.Parse("192.0.2.7")] = 70,
                [Address.Parse(SflowDatagrams.Agent)] = 90,
            },
        };
        var v5 = V5(Uptime, 1000, V5Record(1, 2));

        var capture = new PcapBuilder().WithFrames(
            PcapBuilder.Frame(v5),
            PcapBuilder.Frame(v5, sender: "192.0.2.7"),
            PcapBuilder.Frame(V9(V9Flows(Record(TemplateField.Of(34, 2048)))), sender: "192.0.2.7"),
            PcapBuilder.Frame(SflowDatagrams.Of(SflowDatagrams.Sample(SflowDatagrams.Header())), sender: "192.0.2.7"));

        Assert.Equal([10u, 70u, 70u, 90u], ReadOutcome.Of(capture, options).Flows.Select(flow => flow.Sampling));
    }

    [Fact]
    public void A_rate_that_comes_after_records_gives_a_warning()
    {
        var option = V9(V9Options([SystemScope, TemplateField.Of(34, 100)]));
        var capture = PcapBuilder.Of(V9(V9Flows(Record(), Record())), option, option);

        var warning = Assert.Single(ReadOutcome.Of(capture).Report.Warnings);

        Assert.Contains("192.0.2.1 announces sampling 1 in 100 only now, and earlier records (2)", warning);
        Assert.Empty(ReadOutcome.Of(capture, new ReadOptions { Sampling = 100 }).Report.Warnings);
    }

    private static TemplateField[] Record(params TemplateField[] more) =>
        [.. TemplateField.Endpoints, TemplateField.Of(2, 3), TemplateField.Of(1, 1404), .. more];

    private static List<long> RatesOf(params byte[][] datagrams)
    {
        var flows = ReadOutcome.Of(PcapBuilder.Of(datagrams)).Flows;
        Assert.All(flows, flow => Assert.Equal((3 * flow.Sampling, 1404 * flow.Sampling), (flow.Packets, flow.Bytes)));
        return flows.ConvertAll(flow => (long)flow.Sampling);
    }
}
