using Anomaly.Core;
using static Anomaly.Ingest.Tests.CollectorJsonSamples;
using static Anomaly.Ingest.Tests.SampleFlow;

namespace Anomaly.Ingest.Tests;

public sealed class CollectorJsonTests
{
    public static TheoryData<string> Formats => [.. ByName.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_same_flows_however_its_lines_are_broken(string format)
    {
        var json = ByName[format];
        var indented = $"[\n{json},\n{json}]\n";

        Assert.Equal([Dropped, Dropped], ReadCleanly(Line(json) + Line(json)));
        Assert.Equal([Dropped, Dropped], ReadCleanly(indented));
        Assert.Equal([Dropped, Dropped], ReadCleanly(Line(indented)));
    }

    [Fact]
    public void An_array_on_one_line_may_be_longer_than_a_line() =>
        Assert.Equal(5000, ReadCleanly(Line($"[{string.Join(',', Enumerable.Repeat(Own, 5000))}]")).Count);

    [Fact]
    public void A_damaged_object_costs_only_itself()
    {
        var cut = Nfdump[..Nfdump.IndexOf("7.750", StringComparison.Ordinal)];
        var huge = $"{{\"a\":\"{new string('x', JsonLineReader.MaxLineLength)}\"}}";

        var outcome = ReadOutcome.Of($"[\r\n{Nfdump},\r\n{cut}\n{Nfdump},\n{huge},\n{Nfdump}]\nNo matching flows\n");

        Assert.Equal((3, "bad-json=1 line-too-long=1"), (outcome.Flows.Count, outcome.Skipped));
        Assert.Equal("standard input:9: no whole JSON object starts here", outcome.Report.Warnings[0]);
    }

    [Fact]
    public void The_rows_of_akvorado_are_multiplied_by_their_rate()
    {
        var flow = Assert.Single(ReadCleanly(Line("""
            {"TimeReceived":"2026-04-05 09:30:15","SamplingRate":"500","ExporterAddress":"::ffff:192.0.2.1",
            "SrcAddr":"2001:db8::1","DstAddr":"2001:db8::2","DstASPath":[64500],"Proto":58,"Bytes":"160",
            "Packets":"2","ICMPv4Type":0,"ICMPv6Type":128}
            """)));

        Assert.Equal((1000, 80_000, Dropped.Exporter), (flow.Packets, flow.Bytes, flow.Exporter));
        Assert.Equal(128 * 256, flow.DestinationPort);
    }

    [Fact]
    public void An_nfdump_event_takes_its_own_time_and_has_both_directions()
    {
        var flows = ReadCleanly("""
            {"type":"EVENT","first":"1970-01-01T01:00:00.000","last":"1970-01-01T01:00:00.000",
            "t_event":"2026-04-05T09:30:15.250","proto":58,"icmp_type":128,"icmp_code":0,"src4_addr":"0.0.0.0",
            "src6_addr":"2001:db8::1","dst6_addr":"2001:db8::2","in_packets":2,"in_bytes":200,"out_packets":1,
            "out_bytes":100}
            """);

        Assert.Equal((Start, Address.Parse("2001:db8::1")), (flows[0].Start, flows[0].Source));
        Assert.Equal([(200, 128), (100, 129)], flows.Select(flow => (flow.Bytes, flow.DestinationPort / 256)));
    }

    [Fact]
    public void Samples_of_pmacct_have_no_end_and_its_markers_are_no_fault()
    {
        var sample = Pmacct.Replace("2026-04-05 09:30:17.750000", "0000-00-00 00:00:00.000000")
            .Replace("\"sampling_rate\": 0", "\"sampling_rate\": 64");

        var flows = ReadCleanly(Line("""{"event_type": "purge_init", "writer_id": "a/1"}""") + Line(sample));

        Assert.Equal([Dropped.SampledAt(64) with { End = Start }], flows);
    }

    [Theory]
    [InlineData("\"address\"", "\"sampling_interval\":16484,\"address\"")]
    [InlineData("\"type\"", "\"sampling_interval\":100,\"type\"")]
    [InlineData("\"type\"", "\"sampling_packet_interval\":1,\"sampling_packet_space\":99,\"type\"")]
    public void Filebeat_flows_are_multiplied_by_the_rate_in_them(string key, string withRate) =>
        Assert.Equal([Dropped.SampledAt(100)], ReadCleanly(Line(Filebeat.Replace(key, withRate))));

    [Fact]
    public void A_rate_in_an_options_event_of_filebeat_applies_to_later_flows()
    {
        var announcement = Line("""
            {"@timestamp":"2026-04-05T09:31:00.000Z","netflow":{"type":"netflow_options",
            "exporter":{"address":"192.0.2.1:4444"},"options":{"sampler_id":2,"sampler_random_interval":50}}}
            """);

        var (flows, report) = ReadOutcome.Of(Line(Filebeat) + announcement + Line(Filebeat));

        Assert.Equal([Dropped, Dropped.SampledAt(50)], flows);
        Assert.EndsWith("pass --exporter-sampling 192.0.2.1=50", Assert.Single(report.Warnings));
    }

    [Fact]
    public void Filebeat_counts_each_direction_once()
    {
        var both = Filebeat.Replace("\"port\":8443", "\"port\":8443,\"packets\":3,\"bytes\":180");

        Assert.Equal([3400, 180], ReadCleanly(Line(both)).Select(flow => flow.Bytes));
    }

    [Fact]
    public void A_key_that_may_be_a_needed_one_is_named()
    {
        var warnings = ReadOutcome.Of(Line(Own.Replace("protocol", "l4"))).Report.Warnings;

        Assert.Equal(["standard input: no key was recognised as the protocol (protocol); not read: 'l4'"], warnings);
    }

    [Theory]
    [InlineData("{\"time\": 1, \"a\": {\"b\": 2}}\n{\"time\": 2}", "unknown layout, with the keys 'time', 'a.b';")]
    [InlineData("{\"time\": 1, \"n\": 2}\n{\"time\": 2, \"n\n{\"time\": 3}", "unknown layout, with the keys 'time'")]
    [InlineData("[\n  {\n    \"time\": 1,\n    \"bytes\": 5\n  }\n]", "unknown layout, with the keys 'time', 'bytes'")]
    [InlineData("[[1772460127, 5],\n[1772460128, 6]]", "it is JSON of an unknown layout, or holds no records")]
    [InlineData("""{"event_type":"purge","ip_src":"::1","ip_dst":"::2","bytes":1}""", "records have no time; add")]
    [InlineData("""{"event_type":"purge","as_src":1,"bytes":1}""", "records lack an address; add")]
    public void A_refusal_names_the_cause(string json, string cause) => Assert.Contains(cause, RefusalOf(json));

    [Fact]
    public void A_table_under_a_line_of_json_is_still_a_table() =>
        Assert.Single(ReadCleanly("{\"made\": 1}\n" + SampleInputs.Csv(1)));
}
