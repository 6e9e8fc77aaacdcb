namespace Anomaly.Ingest;

/// <summary>Zeek's conn.log as JSON, with its times as numbers or in ISO 8601.</summary>
internal sealed class ZeekJsonFormat(FlowWriter output, ReadOptions options) : JsonLinesFormat(Keys, output.Problems)
{
    private static readonly string[] Keys =
    [
        "ts", "duration", "id.orig_h", "id.orig_p", "id.resp_h", "id.resp_p", "proto", "ip_proto", "conn_state",
        "history", "orig_pkts", "orig_ip_bytes", "resp_pkts", "resp_ip_bytes", "resp_bytes",
    ];

    private readonly ZeekConnColumns _columns = new(Keys);
    private readonly ZeekConnRecordParser _records = new(output, options);

    public override string Name => "Zeek JSON";

    protected override bool MatchesFormat(RowCells cells) => cells.Has(_columns.Originator) && IsConnection(cells);

    protected override void Read(ref RowCells cells)
    {
        if (IsConnection(cells))
        {
            _records.Read(ref cells, _columns);
        }
        else
        {
            output.Problems.SkipSilently(SkipReason.NotAFlow);
        }
    }

    /// <summary>Zeek's other logs, which may be in the same stream, have the time and the endpoints too.</summary>
    private bool IsConnection(in RowCells cells) =>
        cells.Has(_columns.State) || cells.Has(_columns.History) || cells.Has(_columns.OriginatorPackets);
}
