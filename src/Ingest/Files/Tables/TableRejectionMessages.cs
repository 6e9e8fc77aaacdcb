namespace Anomaly.Ingest;

/// <summary>Builds the message that says why a table is neither a flow table nor a time series.</summary>
internal static class TableRejectionMessages
{
    private static readonly string[] TruthColumns = ["start", "end", "kind", "source", "target"];

    public static bool IsTruth(string[] header) => !TruthColumns.Except(header.Select(ColumnNames.KeyOf)).Any();

    /// <summary>Null when the file does not look like a table.</summary>
    public static string? For(IEnumerable<TableLayoutCandidate> candidates)
    {
        var table = candidates.Where(IsTable).MaxBy(sample => ColumnNames.RolesIn(sample.Header).Count);
        if (table is null)
        {
            return null;
        }

        if (IsTruth(table.Header))
        {
            return "it is a truth file, which lists anomalies and holds no flows";
        }

        if (table.Header.Any(TableLayoutCandidate.IsEndpoint))
        {
            return "the table has no header; put the names of its columns in the first line "
                + "(ClickHouse: FORMAT CSVWithNames or TSVWithNames; rwcut: leave out --no-titles)";
        }

        var columns = new FlowCsvColumns(table.Header);
        if (columns.HasTime && !columns.HasEndpoint && !table.HoldsAddresses())
        {
            var lack = table.Rows.Count == 0 ? "no rows" : "neither addresses (src_ip, dst_ip) nor a column of numbers";
            return $"the table has {lack}; its header has {ColumnNames.List(table.Header)}";
        }

        (string Name, bool Exists)[] needed =
        [
            ("the time (start)", columns.HasTime),
            ("the source address (src_ip)", columns.Sources.Length > 0),
            ("the destination address (dst_ip)", columns.Destinations.Length > 0),
        ];
        var missing = string.Join(" or ", needed.Where(column => !column.Exists).Select(column => column.Name));
        return $"the table has no column for {missing}; its header has {ColumnNames.List(table.Header)}";
    }

    // Prose has commas and spaces too, but neither known column names nor columns of addresses.
    private static bool IsTable(TableLayoutCandidate sample) =>
        sample.Separator != ' '
        && sample.Header[0] is not ['{' or '[', ..]
        && sample.Rows.Take(1).All(row => row.Length >= TableLayoutCandidate.WidthOf(sample.Header))
        && (ColumnNames.RolesIn(sample.Header).Count > 0 || sample.HoldsAddresses());
}
