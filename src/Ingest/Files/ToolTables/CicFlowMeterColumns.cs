namespace Anomaly.Ingest;

/// <summary>
/// The positions of CICFlowMeter's columns, by the names used in its versions and in its Python port.
/// </summary>
internal sealed class CicFlowMeterColumns(string[] header) : IToolColumns
{
    public TableColumn Start { get; } = LooseColumnMatcher.Find(header, "Timestamp");

    public TableColumn Duration { get; } = LooseColumnMatcher.Find(header, "Flow Duration");

    public TableColumn Source { get; } = LooseColumnMatcher.Find(header, "Src IP", "Source IP");

    public TableColumn Destination { get; } = LooseColumnMatcher.Find(header, "Dst IP", "Destination IP");

    public TableColumn SourcePort { get; } = LooseColumnMatcher.Find(header, "Src Port", "Source Port");

    public TableColumn DestinationPort { get; } = LooseColumnMatcher.Find(header, "Dst Port", "Destination Port");

    public TableColumn Protocol { get; } = LooseColumnMatcher.Find(header, "Protocol");

    public TableColumn ForwardPackets { get; } =
        LooseColumnMatcher.Find(header, "Tot Fwd Pkts", "Total Fwd Packets", "Total Fwd Packet");

    public TableColumn BackwardPackets { get; } =
        LooseColumnMatcher.Find(header, "Tot Bwd Pkts", "Total Backward Packets", "Total Bwd packets");

    public TableColumn ForwardBytes { get; } = LooseColumnMatcher.Find(
        header, "TotLen Fwd Pkts", "Total Length of Fwd Packets", "Total Length of Fwd Packet");

    public TableColumn BackwardBytes { get; } = LooseColumnMatcher.Find(
        header, "TotLen Bwd Pkts", "Total Length of Bwd Packets", "Total Length of Bwd Packet");

    public CicFlowMeterTcpFlags Flags { get; } = new(header);

    public TableColumn Time => Start;

    public TableColumn[] Counts => [ForwardPackets, ForwardBytes, BackwardBytes, Duration, SourcePort];

    public TableColumn[] Measures => [];

    public bool DescribeFlows => Start.Exists && Source.Exists && Destination.Exists && ForwardPackets.Exists;
}
