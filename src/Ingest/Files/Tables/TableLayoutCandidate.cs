using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>One candidate reading of a file as a table: a separator, a header row, and the next few rows.</summary>
/// <param name="RowsAbove">
/// The number of rows before the header, such as titles and comments; -1 if the header is implied and not in the file.
/// </param>
internal sealed record TableLayoutCandidate(
    char Separator, int RowsAbove, string[] Header, IReadOnlyList<string[]> Rows)
{
    public const int MaxRowsAbove = 50;
    public const int MaxRows = 200;

    private const string Separators = ",;\t| ";

    /// <summary>All candidate readings, to be tried in order.</summary>
    public static IEnumerable<TableLayoutCandidate> Candidates(InputContent content)
    {
        // Zeek's other logs look like tables of flows.
        if (content.FirstLines is [] || content.FirstLines[0].StartsWith("#separator", StringComparison.Ordinal))
        {
            yield break;
        }

        foreach (var separator in SeparatorsOf(content.FirstLines))
        {
            var rows = FirstRows(content, separator);
            for (var above = 0; above < Math.Min(rows.Count, MaxRowsAbove + 1); above++)
            {
                if (WidthOf(rows[above]) > 1)
                {
                    yield return new TableLayoutCandidate(separator, above, rows[above], rows[(above + 1)..]);
                }
            }
        }
    }

    /// <summary>A separator at the end of the header does not add a column.</summary>
    public static int WidthOf(string[] header) => Array.FindLastIndex(header, name => name.Length > 0) + 1;

    /// <summary>
    /// The table under a later header of concatenated files. If that has other columns and lies beyond the first rows,
    /// those rows still stand in for it, with their cells moved to the columns of the same names.
    /// </summary>
    public TableLayoutCandidate WithLaterHeader(string[] header)
    {
        if (header.SequenceEqual(Header))
        {
            return this;
        }

        var ownRows = Rows.SkipWhile(row => !row.SequenceEqual(header)).Skip(1).ToList();
        var places = Array.ConvertAll(header, name => Array.IndexOf(Header, name));
        var movedRows = Rows.Select(row => Array.ConvertAll(places, place => row.ElementAtOrDefault(place) ?? ""));
        return this with { Header = header, Rows = ownRows.Count > 0 ? ownRows : [.. movedRows] };
    }

    /// <summary>The known values of a column.</summary>
    public List<string> ValuesOf(int column) =>
    [
        .. Rows.Where(row => column >= 0 && column < row.Length)
            .Select(row => CellTextCleaner.ValueOf(row[column]).ToString())
            .Where(value => value.Length > 0),
    ];

    /// <summary>
    /// Whether most values of some column are addresses. One is not enough: a number such as 1.234.200.100 may look
    /// like an address.
    /// </summary>
    public bool HoldsAddresses() => Enumerable.Range(0, Header.Length)
        .Select(ValuesOf)
        .Any(values => values.Count(IsEndpoint) * 2 > values.Count);

    /// <summary>The whole table, with its header as the current row.</summary>
    public TableReader Open(InputContent content, InputProblemLog problems)
    {
        var table = new TableReader(content, Separator, hasQuotes: true, problems);
        for (var row = 0; row <= RowsAbove; row++)
        {
            table.MoveNext();
        }

        return table;
    }

    /// <summary>The parser for a column of times, whose name may state its zone.</summary>
    public TimestampParser TimesOf(
        TableColumn column, InputContent content, ReadOptions options, InputProblemLog problems)
    {
        var isUtc = ColumnNames.KeyOf(column.Name) is [.., 'u', 't', 'c'] or [.., 'g', 'm', 't'];
        var times = new TimestampParser(isUtc ? options with { TimeZone = TimeZoneInfo.Utc } : options)
        {
            UsesSerialDays = SpreadsheetDateParser.MatchesAll(ValuesOf(column.Index)),
        };
        times.Begin(content, problems);
        return times;
    }

    public static bool IsEndpoint(string cell) =>
        Address.TryParse(cell, out _) || (cell.LastIndexOf(':') is > 0 and var colon
            && Address.TryParse(cell.AsSpan(0, colon).Trim("[]"), out _));

    private static IEnumerable<char> SeparatorsOf(IReadOnlyList<string> lines)
    {
        var first = lines[0].Trim('"');
        if (first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && first is [_, _, _, _, var declared and ('\t' or (>= ' ' and <= '~' and not '"')), ..])
        {
            return [declared];
        }

        return Separators.Where(separator => lines.Take(MaxRows).Any(line => line.Contains(separator)));
    }

    private static List<string[]> FirstRows(InputContent content, char separator)
    {
        using var table = TableReader.OfHead(content, separator);
        var rows = new List<string[]>();
        while (rows.Count < MaxRows && table.MoveNext())
        {
            rows.Add(table.CurrentNames());
        }

        return rows;
    }
}
