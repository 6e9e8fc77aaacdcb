namespace Anomaly.Ingest;

/// <summary>What an exporter's sequence numbers count.</summary>
/// <param name="IncludesCurrent">Whether a datagram's number already counts its own records.</param>
internal sealed record SequenceNumbering(
    bool CountsDatagrams = false, bool CountsOptions = false, bool IncludesCurrent = false)
{
    private static readonly SequenceNumbering Datagrams = new(CountsDatagrams: true);
    private static readonly SequenceNumbering EarlierFlows = new();
    private static readonly SequenceNumbering EarlierRecords = new(CountsOptions: true);
    private static readonly SequenceNumbering AllFlows = new(IncludesCurrent: true);
    private static readonly SequenceNumbering AllRecords = new(CountsOptions: true, IncludesCurrent: true);

    /// <summary>The numbering that the protocol specifies, followed by the variants that real exporters use.</summary>
    public static SequenceNumbering[] CandidatesFor(ExportProtocol protocol) => protocol switch
    {
        ExportProtocol.NetFlowV5 => [EarlierFlows, AllFlows],
        ExportProtocol.NetFlowV9 => [Datagrams, EarlierFlows, AllFlows],
        ExportProtocol.Ipfix => [EarlierRecords, EarlierFlows, AllFlows, AllRecords, Datagrams],
        _ => [Datagrams],
    };

    /// <summary>How many numbers a datagram takes up; null when that is unknown.</summary>
    public uint? LengthOf(RecordCounts? records)
    {
        if (CountsDatagrams)
        {
            return 1;
        }

        return records is { } counts ? (uint)(counts.Flows + (CountsOptions ? counts.Options : 0)) : null;
    }
}
