namespace Anomaly.Ingest;

/// <summary>
/// Removes the markers that spreadsheets and databases put around a value, and recognises words for "unknown".
/// </summary>
internal static class CellTextCleaner
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> UnknownWords = new HashSet<string>(
        ["-", "--", "\u2013", "\u2014", "?", "n/a", "#n/a", "na", "<na>", "nan", "nat", "null", "(null)", @"\N", "none",
            "nil", "unknown"],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>The value in a trimmed cell; empty when the cell says that it is unknown.</summary>
    public static ReadOnlySpan<char> ValueOf(ReadOnlySpan<char> cell)
    {
        if (cell is [] or [>= '0' and <= '9', ..] or ['t' or 'T', ..] or ['u' or 'U', _, _])
        {
            return cell;
        }

        // ="0123" and '0123 keep a spreadsheet from taking text for a number.
        var value = cell is ['=', '"', ..] ? cell[1..].TrimStart('"') : cell.Trim('\'');
        return UnknownWords.Contains(value) ? default : value;
    }
}
