using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>The JSON of pmacct's print plugin. Its keys depend on the setting "aggregate".</summary>
internal sealed class PmacctFormat(FlowWriter output, ReadOptions options) : CollectorJsonFormat(Keys, output, options)
{
    // stamp_updated is left out: it is the time of writing, not the end of the traffic.
    private static readonly JsonKeys Keys = new(
        new()
        {
            [Start] = ["timestamp_start", "timestamp_min"],
            [End] = ["timestamp_end", "timestamp_max"],
            [Received] = ["timestamp_export", "timestamp_arrival", "stamp_inserted"],
            [Exporter] = ["peer_ip_src"],
            [Sampling] = ["sampling_rate"],
            [Source] = ["ip_src", "net_src"],
            [Destination] = ["ip_dst", "net_dst"],
            [SourcePort] = ["port_src"],
            [DestinationPort] = ["port_dst"],
            [Protocol] = ["ip_proto"],
            [Packets] = ["packets"],
            [Bytes] = ["bytes"],
            [TcpFlags] = ["tcp_flags"],
            [SourceAs] = ["as_src"],
            [DestinationAs] = ["as_dst"],
            [InputInterface] = ["iface_in"],
            [OutputInterface] = ["iface_out"],
            [ForwardingStatus] = ["fwd_status"],
            [FirewallEvent] = ["fw_event"],
        },
        "event_type");

    private static readonly TableColumn EventType = Keys.Named("event_type");

    public override string Name => "pmacct JSON";

    // Older versions write no event_type.
    protected override bool MatchesFormat(RowCells cells) =>
        cells.Text(EventType) is "purge" or "purge_init"
        || (Has(cells, Source) && Has(cells, Destination) && Has(cells, Bytes));

    protected override string? RejectionOf(ILookup<string, string> values)
    {
        // A file of markers alone is an interval without traffic.
        if (!HasKeyFor(Bytes, values) && !HasKeyFor(Source, values))
        {
            return null;
        }

        if (!HasKeyFor(Source, values) || !HasKeyFor(Destination, values))
        {
            return "pmacct's records lack an address; add src_host and dst_host to 'aggregate'";
        }

        return HasKeyFor(Start, values) || HasKeyFor(End, values) || HasKeyFor(Received, values)
            ? null
            : "pmacct's records have no time; add timestamp_start and timestamp_end to 'aggregate'";
    }

    protected override void Read(ref RowCells cells)
    {
        // Frames that are not IP have counts and empty addresses.
        var isMarker = cells.Text(EventType) is "purge_init" or "purge_close";
        if (isMarker || (!Has(cells, Source) && !Has(cells, Destination) && Has(cells, Bytes)))
        {
            Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        base.Read(ref cells);
    }
}
