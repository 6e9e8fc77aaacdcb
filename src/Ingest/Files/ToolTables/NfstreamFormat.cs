using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>NFStream's CSV, which has both directions of a conversation in one row.</summary>
internal sealed class NfstreamFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<NfstreamColumns>(output, options)
{
    public override string Name => "NFStream CSV";

    protected override NfstreamColumns? ColumnsOf(string[] names) =>
        LooseColumnMatcher.Find(names, "src_ip").Exists && new NfstreamColumns(names) is { DescribeFlows: true } columns
            ? columns
            : null;

    protected override void Read(ref RowCells cells, NfstreamColumns columns)
    {
        var forward = new Flow
        {
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            SourcePort = cells.Port(columns.SourcePort),
            DestinationPort = cells.Port(columns.DestinationPort),
            Protocol = cells.Protocol(columns.Protocol),
            Sampling = Options.Sampling ?? 1,
        };
        columns.Forward.ReadTimes(ref forward, ref cells, Times);
        var reply = ReplyFlow.To(forward);
        if (IpProtocol.IsIcmp(forward.Protocol))
        {
            // NFStream does not give the type, so a zero here is not an echo reply that a request would answer.
            reply.DestinationPort = forward.DestinationPort;
        }

        columns.Forward.ReadCounts(ref forward, ref cells);
        columns.Reply.ReadCounts(ref reply, ref cells);

        // The times of a direction that sent nothing are zero.
        if ((reply.Packets > 0 || reply.Bytes > 0) && cells.Has(columns.Reply.Start))
        {
            columns.Reply.ReadTimes(ref reply, ref cells, Times);
        }

        if (cells.AreValid)
        {
            Output.WriteBidirectional(forward, reply);
        }
    }
}
