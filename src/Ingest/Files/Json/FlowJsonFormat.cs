namespace Anomaly.Ingest;

/// <summary>What <c>anomaly flows --format json</c> writes, or its time and addresses alone.</summary>
internal sealed class FlowJsonFormat(FlowWriter output, ReadOptions options) : JsonLinesFormat(Keys, output.Problems)
{
    private static readonly string[] Keys =
    [
        "start", "end", "src_ip", "dst_ip", "src_port", "dst_port", "protocol", "packets", "bytes", "tcp_flags",
        "src_as", "dst_as", "sampling", "exporter", "in_if", "out_if", "dropped",
    ];

    private readonly FlowCsvColumns _columns = new(Keys);
    private readonly FlowRowParser _records = new(options);

    public override string Name => "our own JSON";

    protected override bool MatchesFormat(RowCells cells) =>
        cells.Has(_columns.Sources[0]) && cells.Has(_columns.Destinations[0])
        && (cells.Has(_columns.Start) || cells.Has(_columns.End));

    protected override IEnumerable<ColumnRole> MissingRoles(ILookup<string, string> values) =>
        ColumnNames.RolesIn(Keys).Where(role => !role.Any(key => values.Contains(key.Name))).Select(role => role.Key);

    protected override void Read(ref RowCells cells)
    {
        var flow = _records.Read(ref cells, _columns);
        if (cells.AreValid)
        {
            output.Write(flow);
        }
    }
}
