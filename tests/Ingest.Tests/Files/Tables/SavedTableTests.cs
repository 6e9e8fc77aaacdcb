using System.Text;

namespace Anomaly.Ingest.Tests;

public sealed class SavedTableTests
{
    private const string Header = "start,end,src_ip,dst_ip,src_port,dst_port,protocol,packets,bytes,tcp_flags";
    private const string Times = "2026-03-22T23:59:59.120Z,2026-03-23T00:00:01.620Z";
    private const string Row = Times + ",10.0.0.9,10.0.3.7,123,443,tcp,3000,1404000,18";
    private const string Clean = $"{Header}\n{Row}\n";

    public static TheoryData<string> Forms { get; } =
    [
        Clean.Replace(',', '\t').Replace("\n", "\r\n", StringComparison.Ordinal),
        Clean.Replace(',', ' '),
        Clean.Replace("3000", "３０００", StringComparison.Ordinal),
        "sep=|\r" + Clean.Replace(',', '|').Replace('\n', '\r') + "\u001A",
        $"Flows by time, source and destination\n# made today\n,,,\n{Header},\n,,,,\n{Row},,\n",
        $"{Header},note\n{Row},\"two\nlines, \"\"quoted\"\"\"\n",
        $"{Header},src_as,exporter\n{Row},n/a,NULL\n",
        $"{Header}\n{Times},010.000.000.009,'10.0.3.7,=\"0123\",443.0,TCP (6),\"3,000\",1.404E+06,0x12\n",
        "Time;Duration;Source IP;Destination IP;Src Port;Dst Port;Proto;Pkts;Octets;Flags\n"
            + "22.03.2026 23:59:59,12;2,5;10.0.0.9;10.0.3.7;123;443;6;3.000;1.404.000;...A..S.\n",
        "Date,Start Time,End Time,saddr,daddr,pr,packets,bytes,flags\n"
            + "3/22/2026,11:59:59.12 PM,12:00:01.62 AM,10.0.0.9:123,10.0.3.7:443,tcp,3 000,1'404'000,SYN|ACK\n",
        "flowEndMilliseconds,flowDurationMilliseconds,sourceIPv6Address,sourceIPv4Address,IPV4_DST_ADDR,udp.srcport,"
            + "tcp.srcport,L4_DST_PORT,protocolIdentifier,IN_PKTS,octetDeltaCount,tcpControlBits\n"
            + "1774224001620,2500,::,10.0.0.9,10.0.3.7,,123,443,6,3000,1404000,SA\n",
        "time,dur,ip.src,ip.dst,sp,dp,proto,ipkt,ibyt,flg\n"
            + "46103.9999898148,0:00:02.5,10.0.0.9,10.0.3.7,123,443,tcp,3000,1404000,18\n",
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_flow_of_the_clean_table(string table)
    {
        var outcome = ReadOutcome.Of(table);

        Assert.Empty(outcome.Report.Warnings);
        Assert.Equal(Assert.Single(ReadOutcome.Of(Clean).Flows), Assert.Single(outcome.Flows));
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void An_encoding_needs_no_mark(string encoding)
    {
        var table = "Übersicht\n" + Clean.Replace("1404000", "1\u00A0404\u00A0000", StringComparison.Ordinal);

        Assert.Equal(ReadOutcome.Of(Clean).Flows, ReadOutcome.Of(Encoding.GetEncoding(encoding).GetBytes(table)).Flows);
    }

    [Theory]
    [InlineData("1.234.567", null, 2000)]
    [InlineData("1.234", null, 2000)]
    [InlineData("1500.000", null, 2)]
    [InlineData("5", DecimalMark.Comma, 2000)]
    [InlineData("5", DecimalMark.Point, 2)]
    public void The_setting_or_another_number_decides_the_decimal_mark(string later, DecimalMark? mark, long bytes)
    {
        var table = $"time;src;dst;bytes\n1;::1;::2;2.000\n2;::1;::2;{later}\n";

        Assert.Equal(bytes, ReadOutcome.Of(table, new ReadOptions { DecimalMark = mark }).Flows[0].Bytes);
    }

    [Theory]
    [InlineData("time;src;dst;bytes\n1;::1;::2;2.000", ":2: cannot tell decimals from thousands in '2.000'; pass")]
    [InlineData("time,src_ip,bytes\n1,::1,5", "destination address (dst_ip); its header has 'time', 'src_ip', 'bytes'")]
    [InlineData("Title\nwhen;src_ip;dst_ip\n1;::1;::2", "no column for the time (start); its header has 'when'")]
    [InlineData("time,von,nach,bytes\n1,10.0.0.1,10.0.0.2,5", "no column for the source address (src_ip) or the")]
    [InlineData("time,a,b,dst_port\n1,167772161,167772162,80", "no column for the source address")]
    [InlineData("time,value\n", "the table has no rows")]
    [InlineData("time,value\n1,\n", "neither addresses (src_ip, dst_ip) nor a column of numbers")]
    [InlineData("start,end,kind,source,target,flows\n1,2,other,,,5", "it is a truth file")]
    public void A_refusal_names_the_cause(string table, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadOutcome.Of(table)).Message);

    [Fact]
    public void Counts_that_are_not_read_are_named()
    {
        var warnings = ReadOutcome.Of("time,src,dst,in_bytes,out_bytes\n1,::1,::2,5,6").Report.Warnings;

        Assert.Equal(["standard input: not counted: 'out_bytes'"], warnings);
    }

    [Fact]
    public void Joined_tables_may_change_their_columns()
    {
        var outcome = ReadOutcome.Of(SampleInputs.Csv(1) + "\uFEFFdst,src,time\n10.0.0.2,10.0.0.1,2\n");

        Assert.Equal(["10.0.0.1", "10.0.0.1"], outcome.Flows.Select(flow => flow.Source.ToString()));
    }

    [Fact]
    public void A_conn_log_saved_as_csv_keeps_both_directions()
    {
        var log = SampleInputs.Zeek("1.5 C 10.0.0.1 8 10.0.0.2 80 tcp 0.25 SF ShAdF 1 40 2 90");

        Assert.Equal(ReadOutcome.Of(log).Flows, ReadOutcome.Of(log.Split("#fields\t")[1].Replace('\t', ',')).Flows);
    }

    [Fact]
    public void Cells_over_two_lines_are_kept_across_buffers_and_stray_quotes_cost_no_other_row()
    {
        var rows = string.Concat(Enumerable.Repeat("1,::1,::2,\"a\nb\"\n2,::1,::2,\"c\n", 10_000));

        var outcome = ReadOutcome.Of($"time,src,dst,note\n{rows}bad\n");

        Assert.Equal(20_000, outcome.Flows.Count);
        Assert.StartsWith("standard input:30002: ", Assert.Single(outcome.Report.Warnings));
    }
}
