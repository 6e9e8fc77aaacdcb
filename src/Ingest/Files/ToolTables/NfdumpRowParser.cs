using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Parses a record that nfdump has printed, as CSV or as aligned text.</summary>
internal sealed class NfdumpRowParser(FlowWriter output, ReadOptions options)
{
    private const string DaysAndClock = @"d\d\ hh\:mm\:ss\.fff";

    /// <summary>Writes the record's flows if its cells are valid.</summary>
    public void Read(ref RowCells cells, NfdumpColumns columns, TimestampParser times)
    {
        var (start, end) = ReadTimes(ref cells, columns, times);
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(end),
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            Protocol = cells.ToolProtocol(columns.Protocol),
            SourceAs = (uint)(cells.Number(columns.SourceAs, uint.MaxValue) ?? 0),
            DestinationAs = (uint)(cells.Number(columns.DestinationAs, uint.MaxValue) ?? 0),
            InputInterface = cells.Interface(columns.InputInterface),
            OutputInterface = cells.Interface(columns.OutputInterface),
            Traits = DropStatus.OfForwardingStatus(cells.Text(columns.ForwardingStatus))
                | DropStatus.OfFirewallEvent(cells.Text(columns.FirewallEvent)),
        };
        var exporter = cells.Has(columns.Exporter) ? cells.Address(columns.Exporter) : default;
        flow.Exporter = exporter.IsUnspecified ? default : exporter;
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? 1;
        flow.TcpFlags = flow.Protocol == IpProtocol.Tcp ? cells.Flags(columns.TcpFlags) : TcpControl.None;
        (flow.SourcePort, flow.DestinationPort) = IpProtocol.IsIcmp(flow.Protocol)
            ? (default, ReadIcmpPort(ref cells, columns))
            : (cells.Port(columns.SourcePort), cells.Port(columns.DestinationPort));
        flow.SetCounts(cells.ToolCount(columns.Packets), cells.ToolCount(columns.Bytes));

        var reply = ReplyFlow.To(flow);
        reply.SetCounts(cells.ToolCount(columns.ReplyPackets), cells.ToolCount(columns.ReplyBytes));
        if (cells.AreValid)
        {
            output.WriteBidirectional(flow, reply);
        }
    }

    /// <summary>Written as "type.code", or as one number.</summary>
    private static ushort ReadIcmpPort(ref RowCells cells, NfdumpColumns columns)
    {
        var text = cells.Text(columns.DestinationPort);
        var mark = text.IndexOfAny('.', ',');
        return mark > 0 && byte.TryParse(text[..mark], out var type) && byte.TryParse(text[(mark + 1)..], out var code)
            ? IcmpPort.Of(type, code)
            : IcmpPort.FromPorts(cells.Port(columns.SourcePort), cells.Port(columns.DestinationPort));
    }

    private static (long Start, long End) ReadTimes(ref RowCells cells, NfdumpColumns columns, TimestampParser times)
    {
        if (columns.Start.Exists && columns.End.Exists)
        {
            return (cells.Time(columns.Start, times), cells.Time(columns.End, times));
        }

        var time = cells.Time(columns.Start.Exists ? columns.Start : columns.End, times);
        var text = cells.Text(columns.Duration);
        var duration = text.Contains('d')
            && TimeSpan.TryParseExact(text, DaysAndClock, CultureInfo.InvariantCulture, out var clock)
                ? clock.Ticks / TimeSpan.TicksPerMicrosecond
                : cells.Duration(columns.Duration);
        return columns.Start.Exists ? (time, time + duration) : (time - duration, time);
    }
}
