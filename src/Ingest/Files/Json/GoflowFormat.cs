using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>
/// The JSON of goflow2, with the keys of version 2 or of version 1, and the rows of akvorado's table, whose columns are
/// mostly named as in version 1.
/// </summary>
internal sealed class GoflowFormat(FlowWriter output, ReadOptions options) : CollectorJsonFormat(Keys, output, options)
{
    private static readonly JsonKeys Keys = new(
        new()
        {
            [Start] = ["time_flow_start_ns", "TimeFlowStartMs", "TimeFlowStart"],
            [End] = ["time_flow_end_ns", "TimeFlowEndMs", "TimeFlowEnd"],
            [Received] = ["time_received_ns", "TimeReceived"],
            [Exporter] = ["sampler_address", "SamplerAddress", "ExporterAddress"],
            [Sampling] = ["sampling_rate", "SamplingRate"],
            [Source] = ["src_addr", "SrcAddr"],
            [Destination] = ["dst_addr", "DstAddr"],
            [SourcePort] = ["src_port", "SrcPort"],
            [DestinationPort] = ["dst_port", "DstPort"],
            [Protocol] = ["proto"],
            [Packets] = ["packets"],
            [Bytes] = ["bytes"],
            [TcpFlags] = ["tcp_flags", "TCPFlags"],
            [SourceAs] = ["src_as", "SrcAS"],
            [DestinationAs] = ["dst_as", "DstAS"],
            [InputInterface] = ["in_if", "InIf"],
            [OutputInterface] = ["out_if", "OutIf"],
            [ForwardingStatus] = ["forwarding_status", "ForwardingStatus"],
            [IcmpType] = ["icmp_type", "IcmpType", "ICMPv4Type", "ICMPv6Type"],
            [IcmpCode] = ["icmp_code", "IcmpCode", "ICMPv4Code", "ICMPv6Code"],
        },
        "type");

    private static readonly TableColumn Type = Keys.Named("type");

    public override string Name => "goflow2 or akvorado JSON";

    protected override bool MatchesFormat(RowCells cells) =>
        Has(cells, Source) && (Has(cells, Start) || Has(cells, Received));

    protected override IEnumerable<ColumnRole> MissingRoles(ILookup<string, string> values) =>
        base.MissingRoles(values).Where(role => role != Packets || !values[Type.Name].Any(type => IsSflow(type)));

    protected override void Read(ref RowCells cells)
    {
        // Samples of frames that are not IP have empty addresses.
        if (!Has(cells, Source) && !Has(cells, Destination) && cells.Has(Type))
        {
            Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        base.Read(ref cells);
    }

    protected override ulong? PacketsOf(ref RowCells cells) =>
        base.PacketsOf(ref cells) ?? (IsSflow(cells.Text(Type)) ? 1 : null);

    private static bool IsSflow(ReadOnlySpan<char> type) => type is "SFLOW_5" or "1";
}
