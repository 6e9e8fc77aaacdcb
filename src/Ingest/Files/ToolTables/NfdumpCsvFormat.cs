using System.Text.RegularExpressions;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>What <c>nfdump -o csv</c> writes, before and since 1.7.5, and <c>-o fmt:</c> with commas.</summary>
internal partial class NfdumpCsvFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<NfdumpColumns>(output, options)
{
    private const int LongWidth = 48;

    private static readonly string[] LongHeader =
    [
        .. "ts,te,td,sa,da,sp,dp,pr,flg,fwd,stos,ipkt,ibyt,opkt,obyt,in,out,sas,das".Split(','),
        .. Enumerable.Repeat("", 25), "ra", "eng", "exid", "tr",
    ];

    private static readonly string[] ShortHeader =
        "firstSeen,duration,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes,flows".Split(',');

    private readonly NfdumpRowParser _rows = new(output, options);

    public override string Name => "nfdump CSV";

    protected static bool AreAddresses(string source, string destination) =>
        Address.TryParse(source, out _) && Address.TryParse(destination, out _);

    protected override NfdumpColumns? ColumnsOf(string[] names) =>
        new NfdumpColumns(names) is { DescribeFlows: true } columns ? columns : null;

    // The header of a custom format has no commas. One with "Addr:Port" belongs to the table for the terminal.
    protected override string[] NamesIn(string[] cells) =>
        cells is [var line] && line.Contains("Src IP Addr ", StringComparison.Ordinal)
            ? NfdumpTextLayout.TitlesIn(line)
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

    protected override void Read(ref RowCells cells, NfdumpColumns columns) => _rows.Read(ref cells, columns, Times);

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3},\d+\.\d{3}$")]
    private static partial Regex ShortStart();
}
