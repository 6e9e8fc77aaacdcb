using Anomaly.Core;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.Ingest.Tests;

public sealed class FaultySamplingRateTests
{
    [Theory]
    [InlineData(0x0100_0000, 1, false, "with its bytes swapped")]
    [InlineData(0xE803_0000, 1000, false, "with its bytes swapped")]
    [InlineData(0x0010_0000, 4096, false, "with its bytes swapped")]
    [InlineData(0x0004_0000, 1024, true, "read as 1 in 1024")]
    [InlineData(3_000_001, 3_000_001, true, "implausible")]
    public void A_rate_in_a_record_is_corrected_or_doubted(long stated, uint rate, bool isUncertain, string warning)
    {
        var (flows, report) = DecoderHarness.Of(V9(V9Flows(Record(Of(34, stated)))));

        Assert.Equal((rate, isUncertain), RateOf(Assert.Single(flows)));
        Assert.Contains(warning, Assert.Single(report.Warnings));
    }

    [Fact]
    public void The_rate_that_the_user_sets_ends_all_doubt()
    {
        var capture = PcapBuilder.Of(V9(V9Flows(Record(Of(34, 3_000_001)))));

        var (flows, report) = ReadOutcome.Of(capture, new ReadOptions { Sampling = 100 });

        Assert.Equal((100u, false), RateOf(Assert.Single(flows)));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void Fields_that_the_sampling_method_leaves_at_one_do_not_hide_the_rate()
    {
        var selector = IpfixOptions([Of(302, 1), Of(34, 1), Of(305, 1), Of(309, 1), Of(310, 256)]);

        Assert.Equal([(256u, false)], RatesOf(DecoderHarness.Of(Ipfix(selector, IpfixFlows(Record(Of(302, 1)))))));
    }

    [Theory]
    [InlineData(50_000, 50_000, false)]
    [InlineData(20_000, 20_000, false)]
    [InlineData(40_000, 40_000, false)]
    [InlineData(0x8000 | 8192, 8192, false)]
    [InlineData(0x4000, 1, true)]
    public void A_v5_rate_may_fill_the_mode_bits(int field, uint rate, bool isUncertain) =>
        Assert.Equal([(rate, isUncertain)], RatesOf(DecoderHarness.Of(V5(Uptime, field, V5Record(1, 2)))));

    [Theory]
    [InlineData(48, 3, true)]
    [InlineData(48, 0, false)]
    [InlineData(35, 2, true)]
    public void A_record_that_shows_sampling_without_a_rate_is_uncertain(int element, int value, bool isUncertain)
    {
        var outcome = DecoderHarness.Of(V9(V9Flows(Record(Of(element, value)))));

        Assert.Equal([(1u, isUncertain)], RatesOf(outcome));
        Assert.Equal(isUncertain, outcome.Report.Warnings.Any(text => text.Contains("announced no sampling rate")));
    }

    [Fact]
    public void A_domain_without_a_rate_is_uncertain_if_another_samples() => Assert.Equal(
        [(1u, true)], RatesOf(DecoderHarness.Of(Rate(100), V9(domain: 2, V9Flows(Record())))));

    [Theory]
    [InlineData(100, false)]
    [InlineData(200, true)]
    public void Records_that_name_no_sampler_are_certain_only_if_all_samplers_agree(int firstRate, bool isUncertain)
    {
        var samplers = V9Options([Of(1, 0), Of(48, 1), Of(50, firstRate)], [Of(1, 0), Of(48, 2), Of(50, 100)]);

        var outcome = DecoderHarness.Of(V9(domain: 6, samplers), V9(domain: 256, V9Flows(Record())));

        Assert.Equal([(100u, isUncertain)], RatesOf(outcome));
    }

    [Fact]
    public void Routers_behind_one_relay_keep_their_own_rates()
    {
        var run = new DecoderHarness().Receive([Rate(100)], port: 1).Receive([Rate(10_000)], port: 2)
            .Receive([Flows(1)], port: 1).Receive([Flows(1)], port: 2);

        Assert.Equal([(100u, false), (10_000u, false)], RatesOf(run.Finish()));
    }

    [Fact]
    public void Rates_behind_a_relay_stay_apart_after_a_restart()
    {
        var before = new DatagramProcessorHarness().Process(Rate(100), port: 1).Process(Rate(10_000), port: 2);
        var after = new DatagramProcessorHarness();

        after.Processor.Announcements.Merge(before.Processor.Announcements.Snapshot(Now), Now);

        after.Process(Flows(1), port: 1).Process(Flows(1), port: 2);
        Assert.Equal([100u, 10_000u], after.Flows.Select(flow => flow.Sampling));
    }

    [Fact]
    public void An_unsampled_router_behind_a_relay_is_never_scaled_with_certainty()
    {
        var run = new DecoderHarness().Receive([Rate(100), Flows(1)], port: 1).Receive([Flows(1)], port: 2)
            .Receive([Flows(2)], port: 1).Receive([Flows(2)], port: 2);

        Assert.Equal([(100u, false), (100u, true), (100u, false), (1u, false)], RatesOf(run.Finish()));
    }

    [Fact]
    public void A_rate_from_another_port_is_certain_only_if_the_template_came_from_there_too()
    {
        var run = new DecoderHarness().Receive([Rate(100), V9(V9Template(256, Record()))], port: 1)
            .Receive([V9(Data(256, Record()))], port: 2).Receive([Flows(1)], port: 3);

        Assert.Equal([(100u, false), (100u, true)], RatesOf(run.Finish()));
    }

    [Fact]
    public void A_rate_of_a_whole_domain_that_may_be_swapped_is_uncertain() =>
        Assert.Equal([(262_144u, true)], RatesOf(DecoderHarness.Of(Rate(0x0004_0000), Flows(1))));

    [Fact]
    public void Options_that_give_no_rate_are_a_warning() => Assert.Contains(
        "announced no sampling rate",
        Assert.Single(DecoderHarness.Of(Ipfix(IpfixOptions([Of(302, 1), Of(309, 0), Of(310, 100)]))).Report.Warnings));

    [Fact]
    public void A_swapped_rate_in_another_tool_s_file_is_corrected_too()
    {
        var outcome = ReadOutcome.Of("start,src_ip,dst_ip,packets,sampling\n1,10.0.0.1,10.0.0.2,50331648,16777216\n");

        Assert.Equal(3, Assert.Single(outcome.Flows).Packets);
        Assert.Contains("bytes swapped", Assert.Single(outcome.Report.Warnings));
    }

    private static byte[] Rate(int rate) => V9(V9Options([Of(1, 0), Of(34, rate)]));

    private static byte[] Flows(int number) => Numbered(V9(V9Flows(Record())), number);

    private static TemplateField[] Record(params TemplateField[] more) => [.. Endpoints, Of(2, 3), .. more];

    private static (uint, bool) RateOf(Flow flow) => (flow.Sampling, flow.Has(FlowTraits.UncertainRate));

    private static List<(uint, bool)> RatesOf(ReadOutcome outcome) => outcome.Flows.ConvertAll(RateOf);
}
