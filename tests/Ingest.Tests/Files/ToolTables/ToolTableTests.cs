using System.Globalization;
using System.Text;
using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

public sealed class ToolTableTests
{
    private const string CicFlagNames = "FIN Flag Count,SYN Flag Count,RST Flag Count,PSH Flag Count,ACK Flag Count";

    /// <summary>A tool's text, and its flows as "source>destination protocol packets bytes flags duration".</summary>
    private static readonly Dictionary<string, (string Text, string[] Flows)> Samples = new()
    {
        ["nfdump long"] = ("""
            ts,te,td,sa,da,sp,dp,pr,flg,ipkt,ibyt,opkt,obyt
            2026-03-02 14:02:07,2026-03-02 14:02:09,2.380,   10.0.0.1,10.0.0.2,5,80,TCP  ,...AP.S.,3,   1.2 M,2,80
            2026-03-02 14:02:07,2026-03-02 14:02:07,0.000,10.0.0.1,10.0.0.2,0,0,Frag6,........,1,60,0,0
            Summary
            flows,bytes,packets,avg_bps,avg_pps,avg_bpp
            2,1200140,6,0,0,0
            """, ["1:5>2:80 6 3 1200000 26 2000", "2:80>1:5 6 2 80 0 2000", "1:0>2:0 44 1 60 0 0"]),
        ["nfdump short"] = ("""
            firstSeen,duration,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes,flows
            2026-03-02 14:02:07.120,2.380,17,10.0.0.1,123,10.0.0.2,999,3000,1404000,1
            2026-03-02 14:02:07.120,0.000,1,10.0.0.1,0,10.0.0.2,3.1,1,56,1
            """, ["1:123>2:999 17 3000 1404000 0 2380", "1:0>2:769 1 1 56 0 0"]),
        ["ugr16"] = ("""
            2026-03-02 14:02:09,2.000,10.0.0.1,10.0.0.2,80,1838,TCP,.AP..F,0,0,9,2082,background
            2026-03-02 14:02:07,0.000,10.0.0.1,10.0.0.2,0,771,ICMP,.A....,0,192,1,111,dos
            """, ["1:80>2:1838 6 9 2082 25 2000", "1:0>2:771 1 1 111 0 0"]),
        ["argus"] = ("""
            StartTime,Dur,Proto,SrcAddr,Sport,Dir,DstAddr,Dport,State,TotPkts,TotBytes,SrcBytes
            2026/03/02 14:02:07.120000,1.5,tcp,10.0.0.1,5,   ->,10.0.0.2,80,SPA_FSA,10,1000,300
            2026/03/02 14:02:07.120000,0,icmp,10.0.0.1,0x0403,   ->,10.0.0.2,0x97af,URF,1,104,104
            2026/03/02 14:02:07.120000,0,rtp,10.0.0.1,5,  <-,10.0.0.2,6,RSP,2,90,0
            2026/03/02 14:02:07.120000,0,man,0,0,,0,0,STA,0,0,0
            2026/03/02 14:02:07.120000,0,arp,10.0.0.1,,  who,10.0.0.2,,CON,2,120,60
            2026/03/02 14:02:07.120000,0,llc,00:15:17:2c:e5:2d,0,   ->,ff:ff:ff:ff:ff:ff,0,INT,1,60,60
            """,
            ["1:5>2:80 6 3 300 26 1500", "2:80>1:5 6 7 700 19 1500", "1:0>2:772 1 1 104 0 0", "2:6>1:5 17 2 90 0 0"]),
        ["vpc bare"] = ("""
            2 123456789010 eni-1a - - - - - - - 1772460127 1772460187 - NODATA
            2 123456789010 eni-1a 10.0.0.1 10.0.0.2 5 22 6 20 4249 1772460127 1772460187 ACCEPT OK
            """, ["1:5>2:22 6 20 4249 0 60000"]),
        ["vpc exported"] = ("""
            2026-03-02T14:02:07.000Z 2 1234 eni-1a 10.0.0.1 10.0.0.2 5 22 6 20 4249 1772460127 1772460187 REJECT OK
            """, ["1:5>2:22 6 20 4249 0 60000"]),
        ["vpc custom"] = ("""
            bytes dstaddr dstport end log-status packets protocol srcaddr srcport start tcp-flags
            4249 10.0.0.2 22 1772460187 OK 20 6 10.0.0.1 5 1772460127 3
            120 10.0.0.2 22 1772460187 OK 2 6 10.0.0.1 5 1772460127 2
            - - - 1772460187 SKIPDATA - - - - 1772460127 -
            """, ["1:5>2:22 6 20 4249 19 60000", "1:5>2:22 6 2 120 2 60000"]),
        ["cic 2017"] = (
            "Source IP, Source Port, Destination IP, Destination Port, Protocol, Timestamp, Flow Duration, "
            + "Total Fwd Packets, Total Backward Packets,Total Length of Fwd Packets, Total Length of Bwd Packets,"
            + $"{CicFlagNames},CWE Flag Count\n"
            + "10.0.0.1,5,10.0.0.2,80,6,2/3/2026 14:02:07,-1,1,0,0,0,0,0,0,1,0,0\n"
            + "10.0.0.1,5,10.0.0.2,80,6,2/3/2026 14:02:07,1500000,4,3,10,20,0,0,0,1,0,0\n",
            ["1:5>2:80 6 1 0 2 0", "1:5>2:80 6 4 10 0 1500", "2:80>1:5 6 3 20 0 1500"]),
        ["cic 4"] = (
            "Src IP,Src Port,Dst IP,Dst Port,Protocol,Timestamp,Flow Duration,Total Fwd Packet,Total Bwd packets,"
            + $"Total Length of Fwd Packet,Total Length of Bwd Packet,{CicFlagNames}\n"
            + "10.0.0.1,5,10.0.0.2,80,6,02/03/2026 02:02:07 PM,1000,1,1,0.0,0.0,0,1,1,0,1\n"
            + "10.0.0.1,5,10.0.0.2,80,6,02/03/2026 02:02:07 PM,0,9,9000,0.0,1.2345678E7,2,2,0,3,9008\n",
            ["1:5>2:80 6 1 0 2 1", "2:80>1:5 6 1 0 20 1", "1:5>2:80 6 9 0 19 0", "2:80>1:5 6 9000 12345678 27 0"]),
    };

    public static TheoryData<string> Tools => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Tools))]
    public void Each_tools_records_become_flows(string tool)
    {
        var outcome = ReadOutcome.Of(Samples[tool].Text);

        Assert.Equal(Samples[tool].Flows, outcome.Flows.Select(Describe));
        Assert.All(outcome.Flows, flow => Assert.Equal(1_772_460_127, flow.Start / 1000));
        Assert.Empty(outcome.Report.Warnings);
    }

    [Theory]
    [MemberData(nameof(Tools))]
    public void A_table_saved_by_a_spreadsheet_reads_the_same(string tool)
    {
        var text = Samples[tool].Text.Replace(tool.StartsWith("vpc", StringComparison.Ordinal) ? ' ' : ',', ';');
        var saved = $"\uFEFF{text}\n;;;\n".ReplaceLineEndings(";\r\n");

        var outcome = ReadOutcome.Of(Encoding.Unicode.GetBytes(saved));

        Assert.Equal(Samples[tool].Flows, outcome.Flows.Select(Describe));
        Assert.Empty(outcome.Report.Warnings);
    }

    [Theory]
    [MemberData(nameof(Tools))]
    public void Joined_files_are_read_whole_and_a_bad_line_is_counted(string tool)
    {
        var text = Samples[tool].Text;

        var outcome = ReadOutcome.Of($"{text}\n{text}\n\n\nnonsense\n");

        Assert.Equal(2 * Samples[tool].Flows.Length, outcome.Flows.Count);
        Assert.Equal(1, outcome.Report.Skipped["wrong-column-count"]);
    }

    [Theory]
    [MemberData(nameof(Tools))]
    public void Mutated_tables_give_plausible_flows_or_a_refusal(string tool) =>
        InputMutator.AssertHarmless(Encoding.UTF8.GetBytes(Samples[tool].Text));

    [Theory]
    [InlineData("argus", "SrcBytes", "Src Bytes")]
    [InlineData("cic 4", "Total Fwd Packet", "tot_fwd_pkts")]
    [InlineData("nfdump long", "2026-03-02 14:02:07", "46083.5848032407")]
    public void Respelled_names_and_days_give_the_same_totals(string tool, string written, string respelled)
    {
        var text = Samples[tool].Text.Replace("2026-03-02 14:02:09", "2026-03-02 14:02:07");
        var expected = ReadOutcome.Of(text).Flows.Select(flow => (flow.Start / 60_000, flow.Packets, flow.Bytes));

        var flows = ReadOutcome.Of(text.Replace(written, respelled)).Flows;

        Assert.Equal(expected, flows.Select(flow => (flow.Start / 60_000, flow.Packets, flow.Bytes)));
    }

    [Fact]
    public void A_vpc_log_whose_fields_cannot_be_identified_asks_for_a_header()
    {
        const string Line = "ACCEPT 4249 10.0.0.2 22 1772460187 eni-1a OK 20 6 10.0.0.1 5 1772460127\n";

        Assert.Contains("names of its fields", Assert.Throws<InputException>(() => ReadOutcome.Of(Line)).Message);
    }

    [Theory]
    [InlineData("vpc bare", false)]
    [InlineData("vpc exported", true)]
    public void Traffic_that_a_vpc_rejected_is_marked_as_dropped(string tool, bool isDropped) =>
        Assert.Equal(isDropped, Assert.Single(ReadOutcome.Of(Samples[tool].Text).Flows).Has(FlowTraits.Dropped));

    [SharedDataTheory]
    [InlineData("nfdump-v1.nfcapd")]
    [InlineData("argus.binetflow")]
    [InlineData("ugr16.csv")]
    [InlineData("cicflowmeter.csv")]
    [InlineData("aws-vpc.log")]
    [InlineData("aws-vpc-nodata.log")]
    public void Public_files_give_their_totals(string name)
    {
        var rows = File.ReadLines(SharedData.PathOf("data/formats/expected.tsv")).Select(line => line.Split('\t'));

        var (flows, report) = ReadOutcome.Of(ReadOutcome.Files(SharedData.PathOf($"data/formats/{name}")));

        string[] actual =
        [
            name, $"{report.Records}", $"{report.Packets ?? 0}", $"{report.Bytes ?? 0}",
            Iso(flows.Min(flow => (long?)flow.Start)), Iso(flows.Max(flow => (long?)flow.End)),
        ];
        Assert.Equal(rows.Single(row => row[0] == name)[..6], actual);
        Assert.Empty(report.Warnings);
    }

    private static string Iso(long? time) => time is null
        ? ""
        : DateTimeOffset.FromUnixTimeMilliseconds(time.Value)
            .ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);

    private static string Describe(Flow flow) =>
        $"{(byte)flow.Source.Low}:{flow.SourcePort}>{(byte)flow.Destination.Low}:{flow.DestinationPort} "
        + $"{flow.Protocol} {flow.Packets} {flow.Bytes} {(int)flow.TcpFlags} {flow.End - flow.Start}";
}
