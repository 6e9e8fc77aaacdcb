using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Parses a row of a flow table, or an object of our own JSON format, into a flow.</summary>
internal sealed class FlowRowParser(ReadOptions options, TimestampParser times)
{
    public FlowRowParser(ReadOptions options)
        : this(options, new TimestampParser(options))
    {
    }

    public Flow Read(ref RowCells cells, FlowCsvColumns columns)
    {
        var (start, end) = ReadTimes(ref cells, columns);
        var announcedRate = (uint)(cells.Number(columns.Sampling, uint.MaxValue) ?? 0);
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(end),
            Source = cells.Endpoint(AddressAmong(ref cells, columns.Sources), out var sourcePort),
            Destination = cells.Endpoint(AddressAmong(ref cells, columns.Destinations), out var destinationPort),
            SourcePort = (ushort)(cells.Number(Filled(ref cells, columns.SourcePorts), ushort.MaxValue) ?? sourcePort),
            DestinationPort =
                (ushort)(cells.Number(Filled(ref cells, columns.DestinationPorts), ushort.MaxValue) ?? destinationPort),
            Protocol = cells.Protocol(Filled(ref cells, columns.Protocols)),
            TcpFlags = cells.Flags(columns.TcpFlags),
            SourceAs = cells.AsNumber(columns.SourceAs),
            DestinationAs = cells.AsNumber(columns.DestinationAs),
            Exporter = cells.Has(columns.Exporter) ? cells.Endpoint(columns.Exporter, out _) : default,
        };
        Complete(ref flow, cells.Number(columns.Packets), cells.Number(columns.Bytes), announcedRate, options);
        return flow;
    }

    /// <param name="announcedRate">
    /// The sampling rate by which the counts are already multiplied; zero when unknown.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Complete(ref Flow flow, ulong? packets, ulong? bytes, uint announcedRate, ReadOptions options)
    {
        var appliedRate = Math.Max(1, announcedRate);
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? appliedRate;
        flow.SetCounts(packets, bytes, appliedRate);
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            flow.DestinationPort = IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }
    }

    private static TableColumn Filled(ref RowCells cells, TableColumn[] columns)
    {
        foreach (var column in columns)
        {
            if (columns.Length == 1 || cells.Has(column))
            {
                return column;
            }
        }

        return columns.Length > 0 ? columns[0] : new TableColumn("a column", -1);
    }

    // The column of the other IP version may hold zeros instead of nothing.
    private static TableColumn AddressAmong(ref RowCells cells, TableColumn[] columns)
    {
        foreach (var column in columns)
        {
            if (columns.Length == 1 || (Address.TryParse(cells.Text(column), out var found) && !found.IsUnspecified))
            {
                return column;
            }
        }

        return Filled(ref cells, columns);
    }

    private (long Start, long End) ReadTimes(ref RowCells cells, FlowCsvColumns columns)
    {
        if (!cells.Has(columns.End))
        {
            var only = cells.Time(columns.StartDate, columns.Start.Exists ? columns.Start : columns.End, times);
            return (only, only + cells.Duration(columns.Duration, columns.DurationUnit));
        }

        var sharesDate = columns.StartDate.Exists && !columns.EndDate.Exists;
        var end = cells.Time(sharesDate ? columns.StartDate : columns.EndDate, columns.End, times);
        if (!cells.Has(columns.Start))
        {
            return (end - cells.Duration(columns.Duration, columns.DurationUnit), end);
        }

        var start = cells.Time(columns.StartDate, columns.Start, times);
        var passesMidnight = sharesDate && start - end > TimeSpan.MicrosecondsPerDay / 2;
        return (start, passesMidnight ? end + TimeSpan.MicrosecondsPerDay : end);
    }
}
