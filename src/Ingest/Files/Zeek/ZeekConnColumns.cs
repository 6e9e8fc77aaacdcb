namespace Anomaly.Ingest;

/// <summary>
/// The positions of the fields in a Zeek log. Sites add and reorder fields, so only the names are fixed.
/// </summary>
internal sealed class ZeekConnColumns(string[] fields)
{
    public int Count { get; } = fields.Length;

    public TableColumn Start { get; } = TableColumn.Find(fields, "ts");

    public TableColumn Duration { get; } = TableColumn.Find(fields, "duration");

    public TableColumn Originator { get; } = TableColumn.Find(fields, "id.orig_h");

    public TableColumn OriginatorPort { get; } = TableColumn.Find(fields, "id.orig_p");

    public TableColumn Responder { get; } = TableColumn.Find(fields, "id.resp_h");

    public TableColumn ResponderPort { get; } = TableColumn.Find(fields, "id.resp_p");

    public TableColumn Transport { get; } = TableColumn.Find(fields, "proto");

    public TableColumn ProtocolNumber { get; } = TableColumn.Find(fields, "ip_proto");

    public TableColumn State { get; } = TableColumn.Find(fields, "conn_state");

    public TableColumn History { get; } = TableColumn.Find(fields, "history");

    public TableColumn OriginatorPackets { get; } = TableColumn.Find(fields, "orig_pkts");

    public TableColumn OriginatorBytes { get; } = TableColumn.Find(fields, "orig_ip_bytes");

    public TableColumn ResponderPackets { get; } = TableColumn.Find(fields, "resp_pkts");

    public TableColumn ResponderBytes { get; } = TableColumn.Find(fields, "resp_ip_bytes");

    public TableColumn ResponderPayload { get; } = TableColumn.Find(fields, "resp_bytes");

    /// <summary>
    /// Zeek's other logs have the time and the endpoints too, but not conn_state, history or orig_pkts.
    /// </summary>
    public bool DescribeConnections =>
        Start.Exists && Originator.Exists && Responder.Exists
        && (State.Exists || History.Exists || OriginatorPackets.Exists);
}
