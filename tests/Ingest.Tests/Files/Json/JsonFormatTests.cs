using System.Text;
using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

public sealed class JsonFormatTests
{
    private static readonly Flow Probe = new()
    {
        Start = JsonSamples.Start,
        End = JsonSamples.Start + 250,
        Source = Address.Parse("198.51.100.9"),
        Destination = Address.Parse("192.0.2.7"),
        SourcePort = 40_000,
        DestinationPort = 22,
        Protocol = IpProtocol.Tcp,
        TcpFlags = TcpControl.Syn,
        Packets = 2,
        Bytes = 120,
        Sampling = 1,
        Traits = FlowTraits.HasCounts,
    };

    public static TheoryData<string> Formats => [.. JsonSamples.ByName.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_same_flow_however_it_was_saved(string format)
    {
        var line = JsonSamples.ByName[format];
        byte[] utf16 = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("\r\n" + line.TrimEnd() + "\r\n")];

        Assert.Equal(Probe, ReadOutcome.Of(line).Flows[0]);
        Assert.Equal(Probe, ReadOutcome.Of(utf16).Flows[0]);
        Assert.Equal(2, ReadOutcome.Of($"[\n{line.TrimEnd()},\n{line}]").Report.Records);
    }

    [Fact]
    public void A_number_with_an_exponent_is_exact()
    {
        var flow = ReadOutcome.Of(
            """{"start":1.5e9,"src_ip":"192.0.2.1","dst_ip":"192.0.2.2","bytes":1.25E+3}""").Flows[0];

        Assert.Equal((1_500_000_000_000, 1250), (flow.Start, flow.Bytes));
    }

    [Theory]
    [InlineData("zeek")]
    [InlineData("suricata")]
    public void A_bidirectional_record_counts_once_and_gives_its_reply(string format)
    {
        var (flows, report) = ReadOutcome.Of(JsonSamples.ByName[format]);

        Assert.Equal((1, 3, 160), (report.Records, report.Packets, report.Bytes));
        Assert.Equal((Probe.Destination, TcpControl.Rst | TcpControl.Ack), (flows[1].Source, flows[1].TcpFlags));
    }

    [Fact]
    public void Suricata_traffic_that_is_logged_twice_counts_once_and_alerts_are_no_fault()
    {
        const string Alert = """{"timestamp":"2026-03-02T14:00:00Z","event_type":"alert","alert":{"x":"a\"b"}}""";

        var outcome = ReadOutcome.Of($"{Alert}\n{JsonSamples.Suricata}{JsonSamples.SuricataOneWay}");

        Assert.Equal((3, "not-a-flow=2"), (outcome.Report.Packets, outcome.Skipped));
        Assert.Empty(outcome.Report.Warnings);
    }

    [Fact]
    public void A_goflow_packet_sample_is_one_packet_times_its_exporters_rate()
    {
        const string Sample = """
            {"type":"SFLOW_5","time_flow_start_ns":0,"time_received_ns":1772460127120000000,"sampling_rate":500,
            "sampler_address":"192.0.2.1","src_addr":"::1","dst_addr":"::2","proto":"IPv6-ICMP",
            "icmp_type":128,"bytes":70}
            """;
        var line = Sample.ReplaceLineEndings("");
        var rates = new Dictionary<Address, uint> { [Address.Parse("192.0.2.1")] = 8 };

        var flow = Assert.Single(ReadOutcome.Of(line).Flows);

        Assert.Equal((JsonSamples.Start, 500L, 35_000L), (flow.End, flow.Packets, flow.Bytes));
        Assert.Equal(128 * 256, flow.DestinationPort);
        Assert.Equal(560, ReadOutcome.Of(line, new ReadOptions { SamplingByExporter = rates }).Report.Bytes);
    }

    [Fact]
    public void Bad_lines_are_skipped_with_their_place()
    {
        var good = JsonSamples.Own.TrimEnd();
        string[] lines =
            [good, good[..40], good.Replace("192.0.2.7", "x"), new('x', JsonLineReader.MaxLineLength + 1), good];

        var outcome = ReadOutcome.Of(string.Join("\r\n", lines));

        Assert.Equal((2, "bad-address=1 bad-json=1 line-too-long=1"), (outcome.Report.Records, outcome.Skipped));
        Assert.Equal(["2", "3", "4"], outcome.Report.Warnings.Select(warning => warning.Split(':')[1]));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Mutated_lines_are_each_read_or_counted(string format)
    {
        var random = new Random(11);
        var original = Encoding.UTF8.GetBytes(JsonSamples.ByName[format]);
        var content = new List<byte>(original);
        for (var round = 0; round < 2000; round++)
        {
            var mutant = original.ToArray();
            byte[] replacements = [255, (byte)'\\', (byte)'9', mutant[random.Next(mutant.Length - 1)]];
            mutant[random.Next(mutant.Length - 1)] = replacements[random.Next(replacements.Length)];
            content.AddRange(mutant);
        }

        var report = ReadOutcome.Of([.. content]).Report;

        Assert.Equal(2001, report.Records + report.Skipped.Values.Sum());
    }

    [SharedDataTheory]
    [InlineData("zeek-json.conn.log", 576, 63_460, 63_646_068, "1970-01-01T00:04:35.610Z")]
    [InlineData("suricata-eve.json.gz", 155, 2121, 319_779, "2021-06-07T10:14:55.960Z")]
    [InlineData("goflow2-sflow.json", 9, 15_500, 18_497_000, "2024-07-31T00:00:59.483Z")]
    public void Real_files_give_their_totals(string file, long records, long packets, long bytes, DateTimeOffset end)
    {
        var report = ReadOutcome.Of(ReadOutcome.Files(SharedData.PathOf($"data/formats/{file}"))).Report;

        Assert.Equal((records, packets, bytes), (report.Records, report.Packets, report.Bytes));
        Assert.Equal(end.ToUnixTimeMilliseconds(), report.End);
        Assert.Empty(report.Warnings);
    }
}
