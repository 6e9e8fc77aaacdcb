using Anomaly.Core;
using static Anomaly.Ingest.ColumnRole;

namespace Anomaly.Ingest;

/// <summary>
/// The base class of the JSON that flow collectors write, which differs mostly in the names of its keys. Where an
/// object has a sampling rate, its counts are not yet multiplied by it.
/// </summary>
internal abstract class CollectorJsonFormat(JsonKeys keys, FlowWriter output, ReadOptions options)
    : JsonLinesFormat(keys.Names, output.Problems)
{
    private readonly TimestampParser _times = new(options);

    protected InputProblemLog Problems => output.Problems;

    protected override IEnumerable<ColumnRole> MissingRoles(ILookup<string, string> values) =>
        HasKeyFor(Source, values) ? new[] { Protocol, Packets, Bytes }.Where(role => !HasKeyFor(role, values)) : [];

    protected override void Read(ref RowCells cells)
    {
        var flow = ReadEndpoints(ref cells);
        var end = TimeOf(ref cells, End);
        var start = TimeOf(ref cells, Start) ?? end ?? cells.Time(keys.FirstSet(cells, Received), _times);
        flow.Start = TimestampParser.ToMilliseconds(start);
        flow.End = TimestampParser.ToMilliseconds(end ?? start);
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? Math.Max(1, RateOf(ref cells, flow.Exporter));
        flow.SetCounts(PacketsOf(ref cells), Count(ref cells, Bytes));
        flow.TcpFlags = ReadFlags(ref cells, TcpFlags);

        var reply = ReplyFlow.To(flow);
        reply.SetCounts(Count(ref cells, ReplyPackets), Count(ref cells, ReplyBytes));
        reply.TcpFlags = ReadFlags(ref cells, ReplyTcpFlags);
        if (cells.AreValid)
        {
            output.WriteBidirectional(flow, reply);
        }
    }

    /// <summary>Zero when unknown.</summary>
    protected virtual uint RateOf(ref RowCells cells, Address exporter) => Number(ref cells, Sampling);

    protected virtual ulong? PacketsOf(ref RowCells cells) => Count(ref cells, Packets);

    protected bool Has(in RowCells cells, ColumnRole role) => cells.Has(keys.FirstPresent(cells, role));

    protected bool HasKeyFor(ColumnRole role, ILookup<string, string> values) =>
        Array.Exists(keys[role], key => values.Contains(key.Name));

    /// <summary>Unspecified if the value is not an address, since the flow is of use without it.</summary>
    protected Address ExporterOf(RowCells cells)
    {
        // The cells are a copy, so a bad value does not fail the record.
        var column = keys.FirstSet(cells, Exporter);
        var address = cells.Has(column) ? cells.Endpoint(column, out _) : default;
        return cells.AreValid && !address.IsUnspecified ? address : default;
    }

    private Flow ReadEndpoints(ref RowCells cells)
    {
        var flow = new Flow
        {
            Exporter = ExporterOf(cells),
            Source = cells.Address(keys.FirstSet(cells, Source)),
            Destination = cells.Address(keys.FirstSet(cells, Destination)),
            SourcePort = cells.Port(keys.FirstPresent(cells, SourcePort)),
            DestinationPort = cells.Port(keys.FirstPresent(cells, DestinationPort)),
            Protocol = cells.ToolProtocol(keys.FirstPresent(cells, Protocol)),
            SourceAs = Number(ref cells, SourceAs),
            DestinationAs = Number(ref cells, DestinationAs),
            InputInterface = cells.Interface(keys.FirstPresent(cells, InputInterface)),
            OutputInterface = cells.Interface(keys.FirstPresent(cells, OutputInterface)),
            Traits = DropStatus.OfForwardingStatus(cells.Text(keys.FirstPresent(cells, ForwardingStatus)))
                | DropStatus.OfFirewallEvent(cells.Text(keys.FirstPresent(cells, FirewallEvent))),
        };
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            var stated = (ushort)Number(ref cells, IcmpTypeAndCode);
            stated = stated != 0
                ? stated
                : IcmpPort.Of((byte)Number(ref cells, IcmpType), (byte)Number(ref cells, IcmpCode));
            flow.DestinationPort = stated != 0 ? stated : IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }

        return flow;
    }

    // Some exporters give the flags of the first packet apart from those of the others.
    private TcpControl ReadFlags(ref RowCells cells, ColumnRole role)
    {
        var flags = TcpControl.None;
        foreach (var column in keys[role])
        {
            flags |= cells.Flags(column);
        }

        return flags;
    }

    private ulong? Count(ref RowCells cells, ColumnRole role) => cells.Number(keys.FirstPresent(cells, role));

    private uint Number(ref RowCells cells, ColumnRole role) =>
        (uint)(cells.Number(keys.FirstSet(cells, role), uint.MaxValue) ?? 0);

    /// <summary>Null when absent or zero, which is what tools write for a time that the exporter left out.</summary>
    private long? TimeOf(ref RowCells cells, ColumnRole role)
    {
        var column = keys.FirstSet(cells, role);
        return !cells.Has(column) || UnsetTime.Matches(cells.Text(column)) ? null : cells.Time(column, _times);
    }
}
