namespace Anomaly.Ingest;

/// <summary>
/// The positions of the columns in nfdump's text output, by the names of its long, short and custom formats.
/// </summary>
internal sealed class NfdumpColumns(string[] header) : IToolColumns
{
    public const string EventTime = "Event time";

    public TableColumn Start { get; } =
        TableColumn.Find(header, "ts", "firstSeen", "Date first seen", "Date flow start", "First seen raw", EventTime);

    public TableColumn End { get; } =
        TableColumn.Find(header, "te", "lastSeen", "Date last seen", "Date flow end", "Last seen raw");

    public TableColumn Duration { get; } = TableColumn.Find(header, "td", "duration");

    public TableColumn Source { get; } = TableColumn.Find(header, "sa", "srcAddr", "Src IP Addr");

    public TableColumn Destination { get; } = TableColumn.Find(header, "da", "dstAddr", "Dst IP Addr");

    public TableColumn SourcePort { get; } = TableColumn.Find(header, "sp", "srcPort", "Src Pt");

    public TableColumn DestinationPort { get; } = TableColumn.Find(header, "dp", "dstPort", "Dst Pt");

    public TableColumn Protocol { get; } = TableColumn.Find(header, "pr", "proto");

    public TableColumn TcpFlags { get; } = TableColumn.Find(header, "flg", "flags");

    public TableColumn Packets { get; } = TableColumn.Find(header, "ipkt", "pkt", "inPackets", "packets", "In Pkt");

    public TableColumn Bytes { get; } = TableColumn.Find(header, "ibyt", "byt", "inBytes", "bytes", "In Byte");

    public TableColumn ReplyPackets { get; } = TableColumn.Find(header, "opkt", "outPackets", "Out Pkt");

    public TableColumn ReplyBytes { get; } = TableColumn.Find(header, "obyt", "outBytes", "Out Byte");

    public TableColumn SourceAs { get; } = TableColumn.Find(header, "sas", "srcAS", "Src AS");

    public TableColumn DestinationAs { get; } = TableColumn.Find(header, "das", "dstAS", "Dst AS");

    public TableColumn Exporter { get; } = TableColumn.Find(header, "ra", "routerIP", "Router IP");

    public TableColumn InputInterface { get; } = TableColumn.Find(header, "in", "input");

    public TableColumn OutputInterface { get; } = TableColumn.Find(header, "out", "output");

    public TableColumn ForwardingStatus { get; } = TableColumn.Find(header, "fwd", "fwdStatus");

    public TableColumn FirewallEvent { get; } = TableColumn.Find(header, "event");

    public TableColumn Time => Start.Exists ? Start : End;

    public TableColumn[] Counts => [Packets, Bytes, SourcePort, DestinationPort, SourceAs, DestinationAs];

    public TableColumn[] Measures => [Duration];

    public bool DescribeFlows =>
        (Start.Exists || End.Exists) && Source.Exists && Destination.Exists && Protocol.Exists && Bytes.Exists
        && HasNfdumpNames;

    // Other tables have "packets" and "bytes" too, but not these nfdump names.
    private bool HasNfdumpNames { get; } =
        TableColumn.Find(header, "firstSeen", "Date first seen", "Date flow start").Exists
        || (TableColumn.Find(header, "pr").Exists && TableColumn.Find(header, "ibyt", "byt").Exists);
}
