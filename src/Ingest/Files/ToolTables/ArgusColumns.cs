namespace Anomaly.Ingest;

/// <summary>The positions of the columns in the output of Argus's <c>ra</c>.</summary>
internal sealed class ArgusColumns(string[] header) : IToolColumns
{
    public TableColumn Start { get; } = LooseColumnMatcher.Find(header, "StartTime");

    public TableColumn End { get; } = LooseColumnMatcher.Find(header, "LastTime");

    public TableColumn Duration { get; } = LooseColumnMatcher.Find(header, "Dur");

    public TableColumn Protocol { get; } = LooseColumnMatcher.Find(header, "Proto");

    public TableColumn Source { get; } = LooseColumnMatcher.Find(header, "SrcAddr");

    public TableColumn SourcePort { get; } = LooseColumnMatcher.Find(header, "Sport");

    public TableColumn Destination { get; } = LooseColumnMatcher.Find(header, "DstAddr");

    public TableColumn DestinationPort { get; } = LooseColumnMatcher.Find(header, "Dport");

    public TableColumn State { get; } = LooseColumnMatcher.Find(header, "State");

    public TableColumn TotalPackets { get; } = LooseColumnMatcher.Find(header, "TotPkts");

    public TableColumn SourcePackets { get; } = LooseColumnMatcher.Find(header, "SrcPkts");

    public TableColumn DestinationPackets { get; } = LooseColumnMatcher.Find(header, "DstPkts");

    public TableColumn TotalBytes { get; } = LooseColumnMatcher.Find(header, "TotBytes");

    public TableColumn SourceBytes { get; } = LooseColumnMatcher.Find(header, "SrcBytes");

    public TableColumn DestinationBytes { get; } = LooseColumnMatcher.Find(header, "DstBytes");

    public TableColumn SourceAs { get; } = LooseColumnMatcher.Find(header, "sAS");

    public TableColumn DestinationAs { get; } = LooseColumnMatcher.Find(header, "dAS");

    public TableColumn Time => Start;

    public TableColumn[] Counts => [TotalPackets, TotalBytes, SourceBytes, SourcePort];

    public TableColumn[] Measures => [Duration];

    public bool DescribeFlows =>
        Start.Exists && Source.Exists && Destination.Exists && Protocol.Exists
        && (TotalPackets.Exists || SourcePackets.Exists);
}
