using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns Zeek's connection records into flows, from a tab-separated log or from JSON.</summary>
internal sealed class ZeekConnRecordParser(FlowWriter output, ReadOptions options)
{
    private readonly TimestampParser _times = new(options.TimeZone);

    private static byte ReadProtocol(ref RowCells cells, ZeekConnColumns columns, Address originator)
    {
        if (cells.Number(columns.ProtocolNumber) is <= byte.MaxValue and var number)
        {
            return (byte)number;
        }

        var isUnknown = cells.Text(columns.Transport) is "unknown_transport";
        var protocol = isUnknown ? default : cells.Protocol(columns.Transport);
        return protocol == IpProtocol.Icmp && !originator.IsV4 ? IpProtocol.IcmpV6 : protocol;
    }

    public void Read(ref RowCells cells, ZeekConnColumns columns)
    {
        var forward = ReadForward(ref cells, columns);
        var flags = ZeekTcpFlags.Of(cells.Text(columns.History), cells.Text(columns.State));
        var isTcp = forward.Protocol == IpProtocol.Tcp;
        forward.TcpFlags = isTcp ? flags.Originator : TcpControl.None;

        var reply = ReplyFlow.To(forward);
        reply.TcpFlags = isTcp ? flags.Responder : TcpControl.None;
        reply.SetCounts(cells.Number(columns.ResponderPackets), cells.Number(columns.ResponderBytes));
        var wasAnswered = reply.Has(FlowTraits.HasCounts)
            ? reply.Packets > 0 || reply.Bytes > 0
            : flags.Responder != TcpControl.None || cells.Number(columns.ResponderPayload) > 0;

        if (cells.AreValid && wasAnswered)
        {
            output.Write(forward, reply);
        }
        else if (cells.AreValid)
        {
            output.Write(forward);
        }
    }

    private Flow ReadForward(ref RowCells cells, ZeekConnColumns columns)
    {
        var start = cells.Time(columns.Start, _times);
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(start + cells.Duration(columns.Duration)),
            Source = cells.Address(columns.Originator),
            Destination = cells.Address(columns.Responder),
            SourcePort = cells.Port(columns.OriginatorPort),
            DestinationPort = cells.Port(columns.ResponderPort),
            Sampling = options.Sampling ?? 1,
        };
        flow.Protocol = ReadProtocol(ref cells, columns, flow.Source);
        flow.SetCounts(cells.Number(columns.OriginatorPackets), cells.Number(columns.OriginatorBytes));
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            // The first port is the type. The second is the code, or the other type of a request and its reply.
            var type = (byte)flow.SourcePort;
            var isPaired = IcmpPort.CounterpartOf(flow.Protocol, type) is not null;
            flow.DestinationPort = IcmpPort.Of(type, isPaired ? default : (byte)flow.DestinationPort);
            flow.SourcePort = 0;
        }

        return flow;
    }
}
