using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Parses a row of a flow table, or an object of our own JSON format, into a flow.</summary>
internal sealed class FlowRowParser(ReadOptions options, TimestampParser times, TableDialect dialect)
{
    public FlowRowParser(ReadOptions options)
        : this(options, new TimestampParser(options), dialect: default)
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
            Source = ReadEndpoint(ref cells, columns.Sources, out var sourcePort),
            Destination = ReadEndpoint(ref cells, columns.Destinations, out var destinationPort),
            SourcePort = (ushort)(cells.Number(Filled(ref cells, columns.SourcePorts), ushort.MaxValue) ?? sourcePort),
            DestinationPort =
                (ushort)(cells.Number(Filled(ref cells, columns.DestinationPorts), ushort.MaxValue) ?? destinationPort),
            Protocol = cells.Protocol(Filled(ref cells, columns.Protocols)),
            TcpFlags = cells.Flags(columns.TcpFlags),
            SourceAs = cells.AsNumber(columns.SourceAs),
            DestinationAs = cells.AsNumber(columns.DestinationAs),
            Exporter = cells.Has(columns.Exporter) ? cells.Endpoint(columns.Exporter, out _) : default,
            InputInterface = cells.Interface(columns.InputInterface),
            OutputInterface = cells.Interface(columns.OutputInterface),
            Traits = DropStatus.OfBoolean(cells.Text(columns.Dropped))
                | DropStatus.OfForwardingStatus(cells.Text(columns.ForwardingStatus)),
        };
        Complete(ref flow, cells.Number(columns.Packets), cells.Number(columns.Bytes), announcedRate);
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            var stated = IcmpPort.Of(LargestByte(cells, columns.IcmpTypes), LargestByte(cells, columns.IcmpCodes));
            flow.DestinationPort = stated != 0 ? stated : flow.DestinationPort;
        }

        return flow;
    }

    /// <param name="announcedRate">The value of the sampling column; zero when unknown.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete(ref Flow flow, ulong? packets, ulong? bytes, uint announcedRate)
    {
        var rate = Math.Max(1, announcedRate);
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? rate;
        flow.SetCounts(packets, bytes, appliedRate: dialect.HasUnscaledCounts ? 1 : rate);
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            flow.DestinationPort = IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }
    }

    private static byte LargestByte(in RowCells cells, TableColumn[] columns)
    {
        byte largest = 0;
        foreach (var column in columns)
        {
            if (DecimalParser.TryParseWhole(cells.Text(column), out var value) && value <= byte.MaxValue)
            {
                largest = Math.Max(largest, (byte)value);
            }
        }

        return largest;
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
            if (columns.Length == 1 || IsSpecifiedAddress(cells.Text(column)))
            {
                return column;
            }
        }

        return Filled(ref cells, columns);
    }

    private static bool IsSpecifiedAddress(ReadOnlySpan<char> text) =>
        (Address.TryParse(text, out var address) || IntegerAddressParser.TryParseDecimal(text, out address))
        && !address.IsUnspecified;

    private Address ReadEndpoint(ref RowCells cells, TableColumn[] columns, out ushort port)
    {
        port = 0;
        var column = AddressAmong(ref cells, columns);
        return dialect.HasHexAddresses ? cells.HexAddress(column) : cells.Endpoint(column, out port);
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
