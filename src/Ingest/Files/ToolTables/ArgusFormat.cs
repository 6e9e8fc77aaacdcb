using System.Buffers.Binary;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Argus's bidirectional records as <c>ra -c ,</c> prints them, often named .binetflow.</summary>
internal sealed class ArgusFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<ArgusColumns>(output, options)
{
    /// <summary>Management records, and protocols that have IP addresses without being IP.</summary>
    private static readonly string[] NotFlows = ["man", "arp", "rarp"];

    /// <summary>Argus names these in place of the UDP that carries them.</summary>
    private static readonly string[] OverUdp = ["rtp", "rtcp", "udt"];

    public override string Name => "Argus CSV";

    protected override ArgusColumns? ColumnsOf(string[] names) =>
        new ArgusColumns(names) is { DescribeFlows: true } columns ? columns : null;

    protected override void Read(ref RowCells cells, ArgusColumns columns)
    {
        if (IsOneOf(cells.Text(columns.Protocol), NotFlows) || IsMacAddress(cells.Text(columns.Source)))
        {
            Output.Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        var forward = ReadForward(ref cells, columns);
        var reply = ReplyFlow.To(forward);
        if (forward.Protocol == IpProtocol.Tcp)
        {
            (forward.TcpFlags, reply.TcpFlags) = FlagsOf(cells.Text(columns.State));
        }

        var bytes =
            ArgusDirectionCounts.Read(ref cells, columns.TotalBytes, columns.SourceBytes, columns.DestinationBytes);
        var packets = ArgusDirectionCounts
            .Read(ref cells, columns.TotalPackets, columns.SourcePackets, columns.DestinationPackets)
            .SplitLike(bytes);
        bytes = bytes.SplitLike(packets);
        forward.SetCounts(packets.Forward, bytes.Forward);
        reply.SetCounts(packets.Backward, bytes.Backward);
        if (cells.AreValid)
        {
            Output.WriteBidirectional(forward, reply);
        }
    }

    private static bool IsOneOf(ReadOnlySpan<char> text, string[] names)
    {
        foreach (var name in names)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsMacAddress(ReadOnlySpan<char> text) => text.Count(':') == 5 && text.IndexOf("::") < 0;

    /// <summary>"FSPA_SA" has each side's flags. Of the named states, only REQ and ACC imply flags.</summary>
    private static (TcpControl Forward, TcpControl Backward) FlagsOf(ReadOnlySpan<char> state)
    {
        var middle = state.IndexOf('_');
        if (middle >= 0 && TcpFlagParser.TryParse(state[..middle], out var forward)
            && TcpFlagParser.TryParse(state[(middle + 1)..], out var backward))
        {
            return (forward, backward);
        }

        return state switch
        {
            "REQ" => (TcpControl.Syn, TcpControl.None),
            "ACC" => (TcpControl.Syn, TcpControl.Syn | TcpControl.Ack),
            _ => default,
        };
    }

    private Flow ReadForward(ref RowCells cells, ArgusColumns columns)
    {
        var start = cells.Time(columns.Start, Times);
        var end = cells.Has(columns.End) ? cells.Time(columns.End, Times) : start + cells.Duration(columns.Duration);
        var isOverUdp = IsOneOf(cells.Text(columns.Protocol), OverUdp);
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(end),
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            Protocol = isOverUdp ? IpProtocol.Udp : cells.ToolProtocol(columns.Protocol),
            SourceAs = (uint)(cells.Number(columns.SourceAs, uint.MaxValue) ?? 0),
            DestinationAs = (uint)(cells.Number(columns.DestinationAs, uint.MaxValue) ?? 0),
            Sampling = Options.Sampling ?? 1,
        };
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            // The source port is code × 256 + type. The other holds an identifier, which is not kept.
            flow.DestinationPort = BinaryPrimitives.ReverseEndianness(cells.ToolPort(columns.SourcePort));
        }
        else if (flow.Protocol != IpProtocol.Esp)
        {
            // ESP has its 32-bit security parameter index there.
            flow.SourcePort = cells.ToolPort(columns.SourcePort);
            flow.DestinationPort = cells.ToolPort(columns.DestinationPort);
        }

        return flow;
    }
}
