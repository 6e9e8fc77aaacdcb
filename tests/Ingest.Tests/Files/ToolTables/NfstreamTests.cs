using Anomaly.Core;
using static Anomaly.Ingest.Tests.SampleFlow;

namespace Anomaly.Ingest.Tests;

public sealed class NfstreamTests
{
    private const string Sums = "id,src_ip,src_port,dst_ip,dst_port,protocol,bidirectional_first_seen_ms,"
        + "bidirectional_last_seen_ms,bidirectional_packets,bidirectional_bytes";

    private const string Header = Sums
        + ",src2dst_first_seen_ms,src2dst_last_seen_ms,src2dst_packets,src2dst_bytes"
        + ",dst2src_first_seen_ms,dst2src_last_seen_ms,dst2src_packets,dst2src_bytes"
        + ",src2dst_syn_packets,src2dst_ack_packets,dst2src_rst_packets\n";

    private const string RowOfSums = "0,192.0.2.33,51000,100.64.3.7,8443,6,1775381415250,1775381417900,15,3580";
    private const string Forward = RowOfSums + ",1775381415250,1775381417750,12,3400";

    [Fact]
    public void Each_direction_has_its_own_times_counts_and_flags()
    {
        var (flows, report) = ReadOutcome.Of($"{Header}{Forward},1775381415300,1775381417900,3,180,1,11,1");

        Assert.Equal((1, 15, 3580), (report.Records, report.Packets, report.Bytes));
        Assert.Equal(Web, flows[0]);
        Assert.Equal((Web.Destination, TcpControl.Rst), (flows[1].Source, flows[1].TcpFlags));
        Assert.Equal((Start + 50, Start + 2650), (flows[1].Start, flows[1].End));
    }

    [Fact]
    public void An_unanswered_flow_has_no_reply() =>
        Assert.Equal([Web], ReadCleanly($"{Header}{Forward},0,0,0,0,1,11,0"));

    [Fact]
    public void Sums_alone_count_as_one_direction() =>
        Assert.Equal(3580, Assert.Single(ReadCleanly($"{Sums}\n{RowOfSums}")).Bytes);
}
