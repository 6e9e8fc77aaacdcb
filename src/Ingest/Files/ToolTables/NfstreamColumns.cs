namespace Anomaly.Ingest;

/// <summary>The positions of the columns in NFStream's CSV.</summary>
internal sealed class NfstreamColumns(string[] header) : IToolColumns
{
    public TableColumn Source { get; } = LooseColumnMatcher.Find(header, "src_ip");

    public TableColumn Destination { get; } = LooseColumnMatcher.Find(header, "dst_ip");

    public TableColumn SourcePort { get; } = LooseColumnMatcher.Find(header, "src_port");

    public TableColumn DestinationPort { get; } = LooseColumnMatcher.Find(header, "dst_port");

    public TableColumn Protocol { get; } = LooseColumnMatcher.Find(header, "protocol");

    /// <summary>If a table was cut down to the sums of both directions, they count as the initiator's.</summary>
    public NfstreamDirection Forward { get; } =
        new NfstreamDirection(header, "src2dst") is { HasCounts: true } own ? own : new(header, "bidirectional");

    public NfstreamDirection Reply { get; } =
        new(new NfstreamDirection(header, "src2dst").HasCounts ? header : [], "dst2src");

    public TableColumn Time => Forward.Start;

    public TableColumn[] Counts => [Forward.Packets, Forward.Bytes, Reply.Packets, Reply.Bytes, SourcePort];

    public TableColumn[] Measures => [];

    public bool DescribeFlows => Time.Exists && Source.Exists && Destination.Exists;
}
