using System.Text.RegularExpressions;

namespace Anomaly.Ingest;

/// <summary>The positions of the columns in a flow table.</summary>
internal sealed partial class FlowCsvColumns
{
    private readonly string[] _header;

    public FlowCsvColumns(string[] header)
    {
        _header = header;
        var roles = ColumnNames.RolesIn(header);
        Count = TableLayoutCandidate.WidthOf(header);
        (StartDate, Start) = DateAndClock(roles.Best(ColumnRole.StartDate), roles.Best(ColumnRole.Start));
        (EndDate, End) = DateAndClock(roles.Best(ColumnRole.EndDate), roles.Best(ColumnRole.End));
        (Duration, DurationUnit) = roles.Contains(ColumnRole.Microseconds) ? (roles.Best(ColumnRole.Microseconds), 1)
            : roles.Contains(ColumnRole.Milliseconds) ? (roles.Best(ColumnRole.Milliseconds), 1000)
            : (roles.Best(ColumnRole.Seconds), TimeSpan.MicrosecondsPerSecond);
        Sources = [.. roles[ColumnRole.Source]];
        Destinations = [.. roles[ColumnRole.Destination]];
        SourcePorts = [.. roles[ColumnRole.SourcePort]];
        DestinationPorts = [.. roles[ColumnRole.DestinationPort]];
        Protocols = [.. roles[ColumnRole.Protocol]];
        Packets = roles.Best(ColumnRole.Packets);
        Bytes = roles.Best(ColumnRole.Bytes);
        TcpFlags = roles.Best(ColumnRole.TcpFlags);
        SourceAs = roles.Best(ColumnRole.SourceAs);
        DestinationAs = roles.Best(ColumnRole.DestinationAs);
        Sampling = roles.Best(ColumnRole.Sampling);
        Exporter = roles.Best(ColumnRole.Exporter);
        InputInterface = roles.Best(ColumnRole.InputInterface);
        OutputInterface = roles.Best(ColumnRole.OutputInterface);
        Dropped = roles.Best(ColumnRole.Dropped);
        ForwardingStatus = roles.Best(ColumnRole.ForwardingStatus);
        IcmpTypes = [.. roles[ColumnRole.IcmpType]];
        IcmpCodes = [.. roles[ColumnRole.IcmpCode]];
    }

    public int Count { get; }

    public TableColumn Start { get; }

    /// <summary>Exists when <see cref="Start"/> may hold the time of day alone.</summary>
    public TableColumn StartDate { get; }

    public TableColumn End { get; }

    public TableColumn EndDate { get; }

    public TableColumn Duration { get; }

    /// <summary>In microseconds.</summary>
    public long DurationUnit { get; }

    /// <summary>There may be a column each for IPv4 and IPv6, or TCP and UDP, of which a row fills one.</summary>
    public TableColumn[] Sources { get; }

    public TableColumn[] Destinations { get; }

    public TableColumn[] SourcePorts { get; }

    public TableColumn[] DestinationPorts { get; }

    public TableColumn[] Protocols { get; }

    public TableColumn Packets { get; }

    public TableColumn Bytes { get; }

    public TableColumn TcpFlags { get; }

    public TableColumn SourceAs { get; }

    public TableColumn DestinationAs { get; }

    public TableColumn Sampling { get; }

    public TableColumn Exporter { get; }

    public TableColumn InputInterface { get; }

    public TableColumn OutputInterface { get; }

    public TableColumn Dropped { get; }

    public TableColumn ForwardingStatus { get; }

    /// <summary>There may be a column each for ICMP and ICMPv6, of which a row sets one to more than zero.</summary>
    public TableColumn[] IcmpTypes { get; }

    public TableColumn[] IcmpCodes { get; }

    public bool HasTime => Start.Exists || End.Exists;

    public bool DescribeFlows => HasTime && Sources.Length > 0 && Destinations.Length > 0;

    /// <summary>Whether it has an address or port column, which a time series never has.</summary>
    public bool HasEndpoint => Sources.Length + Destinations.Length + SourcePorts.Length + DestinationPorts.Length > 0;

    /// <summary>Columns that may hold traffic which the flows will lack, such as out_bytes or "Bytes (MB)".</summary>
    public string[] UnreadCounts() =>
        [.. _header.Where((name, at) => at != Packets.Index && at != Bytes.Index && CountWord().IsMatch(name))];

    // Without a time-of-day column, the date column holds the whole timestamp.
    private static (TableColumn Date, TableColumn Clock) DateAndClock(TableColumn date, TableColumn clock) =>
        clock.Exists ? (date, clock) : (clock, date);

    [GeneratedRegex("byte|octet|packet|pkt", RegexOptions.IgnoreCase)]
    private static partial Regex CountWord();
}
