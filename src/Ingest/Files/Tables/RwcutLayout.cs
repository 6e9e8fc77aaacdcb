using System.Text.RegularExpressions;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>What is particular to the output of SiLK's rwcut, which is otherwise read like any flow table.</summary>
internal static partial class RwcutLayout
{
    private const int FirstTime = 8;

    private static readonly string[] DefaultFields =
        "sIP,dIP,sPort,dPort,protocol,packets,bytes,flags,sTime,duration,eTime,sensor".Split(',');

    /// <summary>The table of <c>rwcut --no-titles</c>, if the first row is a record with the default fields.</summary>
    public static TableLayoutCandidate? FindWithoutTitles(InputContent content) => TableLayoutCandidate
        .Candidates(content)
        .Where(table => table.RowsAbove == 0 && IsDefaultRecord(table.Header))
        .Select(table => table with { RowsAbove = -1, Header = DefaultFields, Rows = [table.Header, .. table.Rows] })
        .FirstOrDefault();

    /// <summary>
    /// rwcut never puts the day first. A table without its bars may have been saved by a spreadsheet that does.
    /// </summary>
    public static DateOrder? DateOrderOf(TableLayoutCandidate table) =>
        table.Separator == '|' && table.Header.Contains("sIP") ? DateOrder.Mdy : null;

    private static bool IsDefaultRecord(string[] cells) =>
        TableLayoutCandidate.WidthOf(cells) == DefaultFields.Length
        && cells[..2].All(cell => Address.TryParse(cell, out _) || IntegerAddressParser.TryParseDecimal(cell, out _))
        && DefaultNumbers().IsMatch(string.Join('|', cells[2..FirstTime]))
        && Time().IsMatch(cells[FirstTime])
        && Time().IsMatch(cells[FirstTime + 2]);

    [GeneratedRegex(@"^(\d{1,5}\|){2}\d{1,3}\|\d+\|\d+\|([FSRPAUEC ]*|\d{1,3})$")]
    private static partial Regex DefaultNumbers();

    [GeneratedRegex(@"^([\d/-]{10}[T ][\d:]{8}|\d{10})(\.\d+)?$")]
    private static partial Regex Time();
}
