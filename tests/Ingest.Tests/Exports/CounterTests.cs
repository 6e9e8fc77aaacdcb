using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.Ingest.Tests;

public sealed class CounterTests
{
    [Fact]
    public void Running_totals_become_the_increase_since_the_previous_record() => Assert.Equal(
        [(0, 60, 1000), (60, 120, 1500), (120, 180, 500), (200, 260, 4000)],
        Read(Totals(0, 60, 1000), Totals(0, 120, 2500), Totals(0, 180, 3000), Totals(200, 260, 4000)));

    [Fact]
    public void Totals_that_restart_with_each_record_count_in_full() => Assert.Equal(
        [(0, 60, 1000), (60, 120, 1200)], Read(Totals(0, 60, 1000), Totals(60, 120, 1200)));

    [Theory]
    [InlineData(60, 120)]
    [InlineData(5, 5)]
    [InlineData(120, 180)]
    public void Totals_may_run_on_although_the_start_moves(int secondStart, int thirdStart) => Assert.Equal(
        [(0, 60, 1000), (60, 120, 1000), (120, 180, 1000)],
        Read(Totals(0, 60, 1000), Totals(secondStart, 120, 2000), Totals(thirdStart, 180, 3000)));

    [Fact]
    public void A_total_that_is_late_or_has_not_risen_adds_nothing() => Assert.Equal(
        [(0, 120, 2000)], Read(Totals(0, 120, 2000), Totals(0, 60, 1000), Totals(0, 180, 2000)));

    [Fact]
    public void A_rate_that_arrives_during_a_flow_scales_only_the_increase()
    {
        var rate = IpfixOptions([Of(149, 0), Of(34, 100)]);

        var outcome = DecoderHarness.Of(
            Ipfix(IpfixFlows(Totals(0, 60, 1000))), Ipfix(rate, IpfixFlows(Totals(0, 120, 1010))));

        Assert.Equal([1000, 1000], outcome.Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void A_running_total_of_32_bits_may_wrap()
    {
        TemplateField[] before = [.. Totals(0, 60, 3_000_000), Of(85, uint.MaxValue - 999)];
        TemplateField[] after = [.. Totals(0, 120, 3_000_002), Of(85, 2000)];

        Assert.Equal(3000, DecoderHarness.Of(Ipfix(IpfixFlows(before, after))).Flows[1].Bytes);
    }

    [Fact]
    public void Deltas_with_a_kept_start_cover_the_time_since_the_previous_record() => Assert.Equal(
        [(0, 1200, 500), (1200, 1210, 500), (1205, 1215, 700), (1210, 1220, 500)],
        Read(Deltas(0, 1200, 500), Deltas(0, 1210, 500), Deltas(0, 1215, 700, port: 2), Deltas(0, 1220, 500)));

    [Fact]
    public void An_exporter_that_resets_its_starts_may_have_two_flows_that_look_alike()
    {
        var flows = Read(Deltas(0, 60, 1), Deltas(60, 120, 1), Deltas(120, 175, 1), Deltas(120, 180, 9000));

        Assert.Equal((120, 180, 9000), flows[^1]);
    }

    [Fact]
    public void A_kept_start_is_corrected_in_netflow_v5_too()
    {
        var flows = DecoderHarness.Of(V5(Uptime, 0, V5Record(0, 440_000), V5Record(0, 500_000))).Flows;

        Assert.Equal([440_000, 60_000], flows.Select(flow => flow.End - flow.Start));
    }

    [Theory]
    [InlineData(2_900_000, 55_032_704, 4_350_000_000, "has wrapped")]
    [InlineData(4_000_000, 1_705_032_704, 1_705_032_704, "may have wrapped")]
    [InlineData(2_000_000, 120_000_000, 120_000_000, null)]
    public void A_wrapped_byte_counter_shows_in_the_packets(long packets, long bytes, long corrected, string? warning)
    {
        var (flows, report) = DecoderHarness.Of(V9(V9Flows([.. Endpoints, Of(2, packets), Of(1, bytes)])));

        Assert.Equal(corrected, Assert.Single(flows).Bytes);
        Assert.Equal(warning is null ? 0 : 1, report.Warnings.Count);
        Assert.All(report.Warnings, text => Assert.Contains($"counter {warning}", text));
    }

    [Theory]
    [InlineData(null, 10_140)]
    [InlineData(0, 10_140)]
    [InlineData(10_000, 10_000)]
    public void Layer_2_bytes_are_used_when_there_are_no_others(int? ipBytes, long expected)
    {
        TemplateField[] record =
            [.. Endpoints, Of(2, 10), Of(352, 10_140), Of(ipBytes is null ? 210 : 1, ipBytes ?? 0)];

        Assert.Equal(expected, Assert.Single(DecoderHarness.Of(Ipfix(IpfixFlows(record))).Flows).Bytes);
    }

    [Fact]
    public void A_start_and_an_end_that_are_swapped_are_put_right() =>
        Assert.Equal([(10, 70, 5)], Read(Deltas(70, 10, 5)));

    [Theory]
    [InlineData("v5")]
    [InlineData("v9")]
    [InlineData("ipfix")]
    [InlineData("sflow")]
    public void A_duplicated_datagram_counts_once(string protocol)
    {
        var datagram = protocol switch
        {
            "v5" => V5(Uptime, 0, V5Record(1, 2)),
            "v9" => V9(V9Flows(Endpoints)),
            "ipfix" => Ipfix(IpfixFlows(Endpoints)),
            _ => SflowDatagrams.Of(SflowDatagrams.Sample(SflowDatagrams.Header())),
        };

        var outcome = DecoderHarness.Of(datagram, datagram);

        Assert.Equal((1, "duplicate-datagram=1"), (outcome.Flows.Count, outcome.Skipped));
    }

    private static TemplateField[] Totals(int start, int end, long packets) =>
        [.. Endpoints, Of(86, packets), .. Period(start, end)];

    private static TemplateField[] Deltas(int start, int end, long packets, int port = 1) =>
        [.. Endpoints, Of(7, port, 2), Of(2, packets), .. Period(start, end)];

    private static TemplateField[] Period(int start, int end) =>
        [Of(152, Now + (start * 1000), 8), Of(153, Now + (end * 1000), 8)];

    private static List<(long Start, long End, long Packets)> Read(params TemplateField[][] records) =>
        DecoderHarness.Of(Ipfix(IpfixFlows(records))).Flows
            .ConvertAll(flow => ((flow.Start - Now) / 1000, (flow.End - Now) / 1000, flow.Packets));
}
