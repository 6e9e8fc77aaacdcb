namespace Anomaly.Ingest;

/// <summary>The positions of the fields in an AWS VPC flow log.</summary>
internal sealed class VpcFlowColumns(string[] header) : IToolColumns
{
    public TableColumn Start { get; } = TableColumn.Find(header, "start", "end");

    public TableColumn End { get; } = TableColumn.Find(header, "end", "start");

    public TableColumn Source { get; } = TableColumn.Find(header, "srcaddr", "pkt-srcaddr");

    public TableColumn Destination { get; } = TableColumn.Find(header, "dstaddr", "pkt-dstaddr");

    public TableColumn SourcePort { get; } = TableColumn.Find(header, "srcport");

    public TableColumn DestinationPort { get; } = TableColumn.Find(header, "dstport");

    public TableColumn Protocol { get; } = TableColumn.Find(header, "protocol");

    public TableColumn Packets { get; } = TableColumn.Find(header, "packets");

    public TableColumn Bytes { get; } = TableColumn.Find(header, "bytes");

    public TableColumn TcpFlags { get; } = TableColumn.Find(header, "tcp-flags");

    public TableColumn Action { get; } = TableColumn.Find(header, "action");

    public TableColumn Time => Start;

    public TableColumn[] Counts => [Packets, Bytes, SourcePort];

    public TableColumn[] Measures => [];

    public bool DescribeFlows => Start.Exists && Source.Exists && Destination.Exists;
}
