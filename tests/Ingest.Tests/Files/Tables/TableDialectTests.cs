using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleFlow;

namespace Anomaly.Ingest.Tests;

public sealed class TableDialectTests
{
    private const string AkvoradoNames = "TimeReceived,SamplingRate,ExporterAddress,SrcAddr,DstAddr,DstASPath,InIfName,"
        + "InIfSpeed,EType,Proto,SrcPort,DstPort,Bytes,Packets,ForwardingStatus,TCPFlags\n";

    private const string AkvoradoTypes = "DateTime,UInt64,LowCardinality(IPv6),IPv6,IPv6,Array(UInt32),String,"
        + "UInt32,UInt32,UInt32,UInt16,UInt16,UInt64,UInt64,UInt32,UInt16\n";

    private const string AkvoradoRow = "2026-04-05 09:30:15,4,::ffff:192.0.2.1,::ffff:192.0.2.33,::ffff:100.64.3.7,"
        + "[64500],et-0/0/1,10000,2048,6,51000,8443,3400,12,129,18\n";

    private const string OwnHeader =
        "start,end,src_ip,dst_ip,src_port,dst_port,protocol,packets,bytes,tcp_flags,exporter,in_if,out_if,dropped\n";

    private const string OwnRow = "1775381415.25,1775381417.75,192.0.2.33,100.64.3.7,51000,8443,tcp,12,3400,18,";

    /// <summary>Enough rows to reach the fast parser, which starts after the first block.</summary>
    private const int ManyRows = 3000;

    [Theory]
    [InlineData(',', "")]
    [InlineData('\t', AkvoradoTypes)]
    public void The_counts_of_akvorado_are_multiplied_by_its_rate(char separator, string types)
    {
        var table = AkvoradoNames + types + string.Concat(Enumerable.Repeat(AkvoradoRow, ManyRows));
        var second = Start / 1000 * 1000;
        var expected = Dropped with { Start = second, End = second, InputInterface = 0, OutputInterface = 0 };

        var flows = ReadCleanly(table.Replace(',', separator));

        Assert.Equal(Enumerable.Repeat(expected.SampledAt(4), ManyRows), flows);
    }

    [Fact]
    public void The_sampling_setting_replaces_the_rate_of_akvorado() =>
        Assert.Equal(120, ReadOutcome.Of(AkvoradoNames + AkvoradoRow, new() { Sampling = 10 }).Report.Packets);

    [Theory]
    [InlineData("sampling", 3, 3, 0)]
    [InlineData("Sampling Rate", 300, 300, 0)]
    [InlineData("Sampling Rate", 3, 300, 1)]
    public void Counts_that_cannot_be_scaled_yet_are_multiplied(string name, int stated, long packets, int warnings)
    {
        var report = ReadOutcome.Of($"time,src,dst,packets,{name}\n1,::1,::2,{stated},100").Report;

        Assert.Equal((packets, warnings), (report.Packets, report.Warnings.Count));
    }

    [Fact]
    public void Our_own_table_keeps_interfaces_and_the_dropped_flag()
    {
        var rows = Enumerable.Repeat($"{OwnRow}192.0.2.1,5,9,true\n{OwnRow},0,0,false\n", ManyRows);

        var flows = ReadCleanly(OwnHeader + string.Concat(rows));

        Assert.Equal(Enumerable.Repeat<Flow[]>([Dropped, Web], ManyRows).SelectMany(pair => pair), flows);
    }

    [Fact]
    public void An_interface_name_does_not_cost_the_row() =>
        Assert.Equal([Web], ReadCleanly($"{OwnHeader}{OwnRow},eth0,ge-0/0/1,FALSE"));

    [Theory]
    [InlineData("3221226017", "192.0.2.33")]
    [InlineData("3221226017.0", "192.0.2.33")]
    [InlineData("3,221,226,017", "192.0.2.33")]
    [InlineData("3 221 226 017", "192.0.2.33")]
    [InlineData("-1073741279", "192.0.2.33")]
    [InlineData("281473902969377", "192.0.2.33")]
    [InlineData("0", "0.0.0.0")]
    [InlineData("443", null)]
    [InlineData("-1", null)]
    [InlineData("4294967296", null)]
    [InlineData("1.300.100.100", null)]
    public void An_address_may_be_a_number(string cell, string? address)
    {
        var outcome = ReadOutcome.Of($"time\tsrc_ip\tdst_ip\n1\t{cell}\t::2");

        Assert.Equal(address, outcome.Flows.Select(flow => flow.Source.ToString()).SingleOrDefault());
        Assert.Equal(address is null ? "bad-address=1" : "", outcome.Skipped);
    }

    [Theory]
    [InlineData("sp,dp,packets,bytes,l4", "1,2,3,4,udp", "the protocol (protocol); not read: 'l4'")]
    [InlineData("sp,dp,proto,packets,volume,note", "1,2,6,3,4 KB,x", "the bytes (bytes); not read: 'volume'")]
    [InlineData("sp,proto,packets,bytes,ziel", "1,6,3,4,80", "the destination port (dst_port); not read: 'ziel'")]
    [InlineData("sp,dp,pr,packets,bytes,flag_set", "1,2,6,3,4,S", "the TCP flags (tcp_flags); not read: 'flag_set'")]
    public void A_column_that_may_be_a_needed_one_is_named_once(string names, string values, string ending)
    {
        var table = $"time,src,dst,{names}\n1,::1,::2,{values}\n";

        var warnings = ReadOutcome.Of(table + table).Report.Warnings;

        Assert.Equal([$"standard input: no column was recognised as {ending}"], warnings);
    }

    [Fact]
    public void Row_numbers_and_ports_in_the_addresses_give_no_warning() =>
        Assert.Single(ReadCleanly("id,time,src,dst,proto,packets,bytes,vlan\n0,1,10.0.0.1:5,10.0.0.2:6,6,1,40,12"));

    [Fact]
    public void A_table_without_a_header_is_refused_as_such() =>
        Assert.Contains("the table has no header", RefusalOf(AkvoradoRow + AkvoradoRow));
}
