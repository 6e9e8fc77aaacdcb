using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>CICFlowMeter's bidirectional records. It writes the day first, and counts only payload as bytes.</summary>
internal sealed class CicFlowMeterFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<CicFlowMeterColumns>(output, options with { DateOrder = options.DateOrder ?? DateOrder.Dmy })
{
    public override string Name => "CICFlowMeter CSV";

    protected override CicFlowMeterColumns? ColumnsOf(string[] names) =>
        new CicFlowMeterColumns(names) is { DescribeFlows: true } columns ? columns : null;

    protected override void Read(ref RowCells cells, CicFlowMeterColumns columns)
    {
        var start = cells.Time(columns.Start, Times);
        var forward = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(start + ReadDuration(ref cells, columns.Duration)),
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            SourcePort = cells.Port(columns.SourcePort),
            DestinationPort = cells.Port(columns.DestinationPort),
            Protocol = cells.Protocol(columns.Protocol),
            Sampling = Options.Sampling ?? 1,
        };
        var reply = ReplyFlow.To(forward);
        forward.SetCounts(cells.Number(columns.ForwardPackets), cells.Number(columns.ForwardBytes));
        reply.SetCounts(cells.Number(columns.BackwardPackets), cells.Number(columns.BackwardBytes));
        if (forward.Protocol == IpProtocol.Tcp)
        {
            columns.Flags.Read(ref cells, ref forward, ref reply);
        }

        if (cells.AreValid)
        {
            Output.WriteBidirectional(forward, reply);
        }
    }

    /// <summary>
    /// In microseconds. Packets captured out of order give a negative duration, which is read as zero.
    /// </summary>
    private static long ReadDuration(ref RowCells cells, TableColumn column) =>
        cells.Text(column) is ['-', .. var digits] && DecimalParser.TryParseWhole(digits, out _)
            ? 0
            : cells.Duration(column, microsecondsPerUnit: 1);
}
