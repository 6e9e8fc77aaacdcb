using System.Text;
using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>What <c>nfdump -o json</c> and <c>-o ndjson</c> write. Its counts are scaled, and it has no rate.</summary>
internal sealed class NfdumpJsonFormat(FlowWriter output, ReadOptions options)
    : CollectorJsonFormat(Keys, output, options)
{
    // nfdump 1.6 has "t_" before the names of times.
    private static readonly JsonKeys Keys = new(new()
    {
        [Start] = ["first", "t_first"],
        [End] = ["last", "t_last"],
        [Received] = ["t_event", "received", "t_received"],
        [Exporter] = ["ip4_router", "ip6_router"],
        [Source] = ["src4_addr", "src6_addr"],
        [Destination] = ["dst4_addr", "dst6_addr"],
        [SourcePort] = ["src_port"],
        [DestinationPort] = ["dst_port"],
        [Protocol] = ["proto"],
        [Packets] = ["in_packets"],
        [Bytes] = ["in_bytes"],
        [ReplyPackets] = ["out_packets"],
        [ReplyBytes] = ["out_bytes"],
        [TcpFlags] = ["tcp_flags"],
        [SourceAs] = ["src_as"],
        [DestinationAs] = ["dst_as"],
        [InputInterface] = ["input_snmp"],
        [OutputInterface] = ["output_snmp"],
        [ForwardingStatus] = ["fwd_status"],
        [FirewallEvent] = ["event"],
        [IcmpType] = ["icmp_type"],
        [IcmpCode] = ["icmp_code"],
    });

    public override string Name => "nfdump JSON";

    protected override bool MatchesFormat(RowCells cells) =>
        Has(cells, Source) && (Has(cells, Start) || Has(cells, Received));

    protected override bool IsComment(ReadOnlySpan<byte> utf8) =>
        NfdumpTextLayout.IsSummary(Encoding.UTF8.GetString(utf8));

    protected override void Read(ref RowCells cells)
    {
        if (!Has(cells, Source) && !Has(cells, Destination) && Has(cells, Start))
        {
            Problems.SkipSilently(SkipReason.NoAddresses);
            return;
        }

        base.Read(ref cells);
    }
}
