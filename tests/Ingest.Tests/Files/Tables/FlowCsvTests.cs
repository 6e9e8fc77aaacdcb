using System.Text;
using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

public sealed class FlowCsvTests
{
    private const string Full = """
        start,end,src_ip,dst_ip,src_port,dst_port,protocol,packets,bytes,tcp_flags,src_as,dst_as,sampling,exporter
        2026-03-02T14:02:07.120Z,2026-03-02T14:02:09.500Z,198.51.100.9,100.64.3.7,123,418,tcp,3000,14000,18,1,2,1000,::1
        2026-03-02T14:02:07.120Z,2026-03-02T14:02:07.120Z,2001:db8::1,2001:db8::2,0,32768,icmpv6,,,0,0,0,1,
        """;

    [Fact]
    public void Every_column_is_read_and_counts_are_not_scaled_again()
    {
        var sampled = new Flow
        {
            Start = 1_772_460_127_120,
            End = 1_772_460_129_500,
            Source = Address.Parse("198.51.100.9"),
            Destination = Address.Parse("100.64.3.7"),
            Exporter = Address.Parse("::1"),
            SourcePort = 123,
            DestinationPort = 418,
            Protocol = IpProtocol.Tcp,
            Packets = 3000,
            Bytes = 14_000,
            TcpFlags = TcpControl.Syn | TcpControl.Ack,
            SourceAs = 1,
            DestinationAs = 2,
            Sampling = 1000,
            Traits = FlowTraits.HasCounts,
        };
        var withoutCounts = new Flow
        {
            Start = sampled.Start,
            End = sampled.Start,
            Source = Address.Parse("2001:db8::1"),
            Destination = Address.Parse("2001:db8::2"),
            DestinationPort = 128 * 256,
            Protocol = IpProtocol.IcmpV6,
            Sampling = 1,
        };

        var (flows, report) = ReadOutcome.Of(Full);

        Assert.Equal([sampled, withoutCounts], flows);
        Assert.Equal((2, 3000, 14_000), (report.Records, report.Packets, report.Bytes));
        Assert.Equal((sampled.Start, sampled.End), (report.Start, report.End));
    }

    [Fact]
    public void The_sampling_setting_replaces_the_column()
    {
        var flow = ReadOutcome.Of(Full, new ReadOptions { Sampling = 10 }).Flows[0];

        Assert.Equal((10u, 30L, 140L), (flow.Sampling, flow.Packets, flow.Bytes));
    }

    [Theory]
    [InlineData("start,src_ip,dst_ip\n5,10.0.0.1,10.0.0.2")]
    [InlineData("\r\nDST_IP, Src_Ip ,end\r\n\r\n10.0.0.2, 10.0.0.1 ,5\r\n")]
    [InlineData("\uFEFF\"start\",note,src_ip,dst_ip\n\"5\",\"a,\"\"b\"\"\",10.0.0.1,\"10.0.0.2\"\n")]
    public void A_time_and_two_addresses_are_enough(string text)
    {
        var (flows, report) = ReadOutcome.Of(text);

        var (source, destination) = (Address.Parse("10.0.0.1"), Address.Parse("10.0.0.2"));
        var expected = new Flow { Start = 5000, End = 5000, Source = source, Destination = destination, Sampling = 1 };
        Assert.Equal([expected], flows);
        Assert.Equal((null, null), (report.Packets, report.Bytes));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void Utf16_is_recognized_by_its_byte_order_mark() =>
        Assert.Equal(
            ReadOutcome.Of(Full).Flows, ReadOutcome.Of([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Full)]).Flows);

    [Fact]
    public void Joined_files_may_repeat_the_header()
    {
        var outcome = ReadOutcome.Of(SampleInputs.Csv(1) + SampleInputs.Csv(2));

        Assert.Equal((2, ""), (outcome.Flows.Count, outcome.Skipped));
    }

    [Theory]
    [InlineData("soon,,10.0.0.1,10.0.0.2,1,1", "bad-time", "start is not a time: 'soon'")]
    [InlineData("1,,10.0.0.256,10.0.0.2,1,1", "bad-address", "src_ip is not an IP address: '10.0.0.256'")]
    [InlineData("1,,10.0.0.1,\u001b[2J\u202E,1,1", "bad-address", "dst_ip is not an IP address: '[2J'")]
    [InlineData("1,,10.0.0.1,10.0.0.2,65536,1", "bad-value", "dst_port is not a number from 0 to 65535: '65536'")]
    [InlineData("1,,10.0.0.1,10.0.0.2,1,-5", "bad-value", "bytes is not a count: '-5'")]
    [InlineData("1,,\"10.0.0.1", "wrong-column-count", "expected 6 columns, found 3")]
    [InlineData("3000000,1,10.0.0.1,10.0.0.2,1,1", "implausible-duration", "a record ends before it starts")]
    [InlineData("0,2678401,10.0.0.1,10.0.0.2,1,1", "implausible-duration", "a record lasts longer than 31 days")]
    [InlineData("1969-12-31T23:59:59.9999Z,,::1,::2,1,1", "implausible-time", "a record is dated before 1970")]
    [InlineData("1,,10.0.0.1,10.0.0.2,1,281474976710657", "implausible-count", "a record has more than 2^48")]
    public void A_bad_line_is_skipped_and_reported_with_its_place(string line, string reason, string problem)
    {
        var outcome = ReadOutcome.Of($"start,end,src_ip,dst_ip,dst_port,bytes\n\n{line}\n1,2,10.0.0.1,10.0.0.2,1,1\n");

        Assert.Single(outcome.Flows);
        Assert.Equal($"{reason}=1", outcome.Skipped);
        var warning = Assert.Single(outcome.Report.Warnings);
        Assert.StartsWith($"standard input:3: {problem}", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void An_endless_line_costs_only_itself()
    {
        var outcome = ReadOutcome.Of(
            SampleInputs.Csv(1) + new string('x', 300_000) + "\r\nbad\n2,10.0.0.1,10.0.0.2,5\n");

        Assert.Equal((2, "line-too-long=1 wrong-column-count=1"), (outcome.Flows.Count, outcome.Skipped));
        Assert.StartsWith("standard input:4: ", outcome.Report.Warnings[1]);
    }

    [Fact]
    public void All_bad_lines_are_counted_but_few_are_described()
    {
        var outcome = ReadOutcome.Of(SampleInputs.Csv() + string.Concat(Enumerable.Repeat("bad\n", 100)));

        Assert.Equal("wrong-column-count=100", outcome.Skipped);
        Assert.Equal(InputProblemLog.WarningsPerKind, outcome.Report.Warnings.Count);
        Assert.Null(outcome.Report.Start);
    }

    [Fact]
    public void Totals_stop_at_the_largest_number()
    {
        var rows = Enumerable.Repeat($"1,::1,::2,{Flow.MaxCount}\n", 40_000);

        Assert.Equal(long.MaxValue, ReadOutcome.Of(SampleInputs.Csv() + string.Concat(rows)).Report.Bytes);
    }
}
