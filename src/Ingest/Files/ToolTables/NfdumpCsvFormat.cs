using System.Globalization;
using System.Text.RegularExpressions;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>What <c>nfdump -o csv</c> writes, before and since 1.7.5, and <c>-o fmt:</c> with commas.</summary>
internal partial class NfdumpCsvFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<NfdumpColumns>(output, options)
{
    private const int LongWidth = 48;
    private const string DaysAndClock = @"d\d\ hh\:mm\:ss\.fff";

    private static readonly string[] LongHeader =
    [
        .. "ts,te,td,sa,da,sp,dp,pr,flg,fwd,stos,ipkt,ibyt,opkt,obyt,in,out,sas,das".Split(','),
        .. Enumerable.Repeat("", 25), "ra", "eng", "exid", "tr",
    ];

    private static readonly string[] ShortHeader =
        "firstSeen,duration,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes,flows".Split(',');

    public override string Name => "nfdump CSV";

    protected static bool AreAddresses(string source, string destination) =>
        Address.TryParse(source, out _) && Address.TryParse(destination, out _);

    protected override NfdumpColumns? ColumnsOf(string[] names) =>
        new NfdumpColumns(names) is { DescribeFlows: true } columns ? columns : null;

    // The header of a custom format has no commas. One with "Addr:Port" belongs to the table for the terminal.
    protected override string[] NamesIn(string[] cells) =>
        cells is [var line] && line.Contains("Src IP Addr ", StringComparison.Ordinal)
            ? [.. Title().Matches(line).Select(title => title.Value)]
            : cells;

    protected override string[]? HeaderFor(string[] record) => record.Length switch
    {
        LongWidth when AreAddresses(record[3], record[4]) && AreAddresses(record[23], record[44]) => LongHeader,
        10 when AreAddresses(record[3], record[5]) && ShortStart().IsMatch($"{record[0]},{record[1]}") => ShortHeader,
        _ => null,
    };

    protected override int CommentLineCount(string firstCell) => firstCell switch
    {
        "No matching flows" or "No matched flows" => 1,
        _ when firstCell.StartsWith("Summary", StringComparison.OrdinalIgnoreCase) => 4,
        _ => 0,
    };

    protected override void Read(ref RowCells cells, NfdumpColumns columns)
    {
        var (start, end) = ReadTimes(ref cells, columns);
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(end),
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            Protocol = cells.ToolProtocol(columns.Protocol),
            SourceAs = (uint)(cells.Number(columns.SourceAs, uint.MaxValue) ?? 0),
            DestinationAs = (uint)(cells.Number(columns.DestinationAs, uint.MaxValue) ?? 0),
        };
        var exporter = cells.Has(columns.Exporter) ? cells.Address(columns.Exporter) : default;
        flow.Exporter = exporter.IsUnspecified ? default : exporter;
        flow.Sampling = Options.SamplingOf(flow.Exporter) ?? 1;
        flow.TcpFlags = flow.Protocol == IpProtocol.Tcp ? cells.Flags(columns.TcpFlags) : TcpControl.None;
        (flow.SourcePort, flow.DestinationPort) = IpProtocol.IsIcmp(flow.Protocol)
            ? (default, ReadIcmpPort(ref cells, columns))
            : (cells.Port(columns.SourcePort), cells.Port(columns.DestinationPort));
        flow.SetCounts(cells.ToolCount(columns.Packets), cells.ToolCount(columns.Bytes));

        var reply = ReplyFlow.To(flow);
        reply.SetCounts(cells.ToolCount(columns.ReplyPackets), cells.ToolCount(columns.ReplyBytes));
        if (cells.AreValid)
        {
            Output.WriteBidirectional(flow, reply);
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

    [GeneratedRegex(@"Date \w+ \w+|(Src|Dst) (IP Addr|\w+)|(In|Out) (Pkt|Byte)|\S+ IP\b|\S+")]
    private static partial Regex Title();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3},\d+\.\d{3}$")]
    private static partial Regex ShortStart();

    private (long Start, long End) ReadTimes(ref RowCells cells, NfdumpColumns columns)
    {
        if (columns.Start.Exists && columns.End.Exists)
        {
            return (cells.Time(columns.Start, Times), cells.Time(columns.End, Times));
        }

        var time = cells.Time(columns.Start.Exists ? columns.Start : columns.End, Times);
        var text = cells.Text(columns.Duration);
        var duration = text.Contains('d')
            && TimeSpan.TryParseExact(text, DaysAndClock, CultureInfo.InvariantCulture, out var clock)
                ? clock.Ticks / TimeSpan.TicksPerMicrosecond
                : cells.Duration(columns.Duration);
        return columns.Start.Exists ? (time, time + duration) : (time - duration, time);
    }
}
