using Anomaly.Core;
using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>Flows in the Elastic Common Schema, with the fields that Filebeat's NetFlow module adds to it.</summary>
internal sealed class FilebeatFormat(FlowWriter output, ReadOptions options)
    : CollectorJsonFormat(Keys, output, options)
{
    private const string TotalKey = "netflow.packet_total_count";
    private const string DeltaKey = "netflow.packet_delta_count";

    // Filebeat fills event.start and event.end only from a router's uptime, not from IPFIX's absolute times.
    private static readonly JsonKeys Keys = new(
        new()
        {
            [Start] = [.. IpfixTimes("start"), "event.start"],
            [End] = [.. IpfixTimes("end"), "event.end"],
            [Received] = ["@timestamp"],
            [Exporter] = ["netflow.exporter.address", "observer.ip"],
            [Source] = ["source.ip", "netflow.source_ipv6_address", "netflow.source_ipv4_address"],
            [Destination] = ["destination.ip", "netflow.destination_ipv6_address", "netflow.destination_ipv4_address"],
            [SourcePort] = ["source.port"],
            [DestinationPort] = ["destination.port"],
            [Protocol] = ["network.iana_number", "network.transport"],
            [Packets] = ["source.packets", "network.packets"],
            [Bytes] = ["source.bytes", "network.bytes"],
            [ReplyPackets] = ["destination.packets"],
            [ReplyBytes] = ["destination.bytes"],
            [TcpFlags] = FlagKeys("netflow."),
            [ReplyTcpFlags] = FlagKeys("netflow.reverse_"),
            [SourceAs] = ["netflow.bgp_source_as_number", "source.as.number"],
            [DestinationAs] = ["netflow.bgp_destination_as_number", "destination.as.number"],
            [InputInterface] = ["netflow.ingress_interface", "observer.ingress.interface.id"],
            [OutputInterface] = ["netflow.egress_interface", "observer.egress.interface.id"],
            [ForwardingStatus] = ["netflow.forwarding_status"],
            [FirewallEvent] = ["netflow.firewall_event"],
            [IcmpTypeAndCode] = ["netflow.icmp_type_code_ipv4", "netflow.icmp_type_code_ipv6"],
            [IcmpType] = ["netflow.icmp_type_ipv4", "netflow.icmp_type_ipv6"],
            [IcmpCode] = ["netflow.icmp_code_ipv4", "netflow.icmp_code_ipv6"],
        },
        ["netflow.type", "flow.final", TotalKey, DeltaKey, .. FilebeatSamplingRates.KeyNames]);

    private static readonly TableColumn RecordType = Keys.Named("netflow.type");
    private static readonly TableColumn IsFinal = Keys.Named("flow.final");
    private static readonly TableColumn Total = Keys.Named(TotalKey);
    private static readonly TableColumn Delta = Keys.Named(DeltaKey);

    private readonly FilebeatSamplingRates _rates = new(Keys, output.Problems, options);
    private readonly ExporterWarnings _warnings = output.Warnings;

    public override string Name => "Filebeat JSON";

    protected override bool MatchesFormat(RowCells cells) =>
        (cells.Has(RecordType) || IsFlow(cells)) && (Has(cells, Start) || Has(cells, Received));

    protected override void Read(ref RowCells cells)
    {
        // Packetbeat reports a flow's running totals again and again, until the final event.
        if (IsFlow(cells) && cells.Text(IsFinal) is not "false")
        {
            WarnOfRunningTotals(cells);
            base.Read(ref cells);
            return;
        }

        if (cells.Text(RecordType) is "netflow_options")
        {
            _rates.Announce(cells, ExporterOf(cells));
        }

        Problems.SkipSilently(SkipReason.NotAFlow);
    }

    protected override uint RateOf(ref RowCells cells, Address exporter) => _rates.RateOf(cells, exporter);

    private static string[] IpfixTimes(string edge) =>
    [
        $"netflow.flow_{edge}_milliseconds", $"netflow.flow_{edge}_microseconds", $"netflow.flow_{edge}_nanoseconds",
        $"netflow.flow_{edge}_seconds",
    ];

    private static string[] FlagKeys(string prefix) =>
        [$"{prefix}tcp_control_bits", $"{prefix}initial_tcp_flags", $"{prefix}union_tcp_flags"];

    private void WarnOfRunningTotals(in RowCells cells)
    {
        if (cells.Has(Total) && !cells.Has(Delta) && _warnings.IsDue(FileProblem.RunningTotals, ExporterOf(cells)))
        {
            _warnings.Warn(
                FileProblem.RunningTotals,
                ExporterOf(cells),
                "reports totals instead of deltas. If it repeats them for a long flow, the counts in this file are too "
                + "high; read its exports directly");
        }
    }

    // Events of other kinds, such as DNS queries, have the addresses too, but no counts.
    private bool IsFlow(in RowCells cells) =>
        Has(cells, Source) && Has(cells, Destination)
        && (cells.Text(RecordType) is "netflow_flow" || Has(cells, Bytes) || Has(cells, Packets));
}
