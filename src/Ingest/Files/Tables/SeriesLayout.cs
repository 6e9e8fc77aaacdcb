namespace Anomaly.Ingest;

/// <summary>The time column and the numeric columns of a time series table.</summary>
/// <param name="Date">Exists when <paramref name="Time"/> may hold the time of day alone.</param>
/// <param name="Unread">The names of the columns of text.</param>
internal sealed record SeriesLayout(
    TableLayoutCandidate Table,
    TableColumn Date,
    TableColumn Time,
    IReadOnlyList<TableColumn> Values,
    IReadOnlyList<string> Unread)
{
    private const long Year1990 = 631_152_000_000_000;

    private static readonly string[] RowNumberNames = ["", "id", "no", "nr", "index", "row", "unnamed0"];

    /// <summary>Null unless the content is a table with a time, numbers and no sign of addresses.</summary>
    public static SeriesLayout? Find(InputContent content)
    {
        foreach (var sample in TableLayoutCandidate.Candidates(content).Where(IsHeaded))
        {
            var columns = new FlowCsvColumns(sample.Header);
            if (TimeOf(sample, columns) is { Exists: true } time)
            {
                var hasEndpoints = columns.HasEndpoint || sample.HoldsAddresses();
                return hasEndpoints ? null : Of(sample, columns.StartDate, time);
            }
        }

        return null;
    }

    public static bool IsRowNumber(string name) => RowNumberNames.Contains(ColumnNames.KeyOf(name));

    // A title that a spreadsheet has padded with separators is narrower than the rows.
    private static bool IsHeaded(TableLayoutCandidate sample) =>
        sample.Separator != ' '
        && !sample.Header.Any(name => IsTime(name))
        && !sample.Header.All(name => LocalizedNumberParser.IsNumber(name))
        && sample.Rows.Count(row => Fits(row, TableLayoutCandidate.WidthOf(sample.Header))) * 2 > sample.Rows.Count
        && (NamesTime(sample.Header) || !sample.Rows.Take(TableLayoutCandidate.MaxRowsAbove).Any(NamesTime));

    private static bool NamesTime(string[] row) => new FlowCsvColumns(row).HasTime;

    private static bool Fits(string[] row, int width) =>
        row.Length >= width && TableLayoutCandidate.WidthOf(row) <= width;

    // Find the time column by name. Otherwise use the first column if it holds dates, in any header language.
    private static TableColumn TimeOf(TableLayoutCandidate sample, FlowCsvColumns columns)
    {
        var first = new TableColumn(sample.Header[0], 0);
        var leadsWithTime = IsTime(sample.Rows[0][0]) && HoldsTimes(sample, first);
        return columns.Start.Exists ? columns.Start : leadsWithTime ? first : columns.End;
    }

    private static bool HoldsTimes(TableLayoutCandidate sample, TableColumn column) =>
        sample.ValuesOf(column.Index) is var values && values.Count(value => IsTime(value)) * 2 > values.Count;

    private static bool IsTime(ReadOnlySpan<char> text) => EpochTimeParser.TryParse(text, out var time)
        ? time >= Year1990
        : FreeFormTime.TryParse(text, out _);

    private static SeriesLayout? Of(TableLayoutCandidate sample, TableColumn date, TableColumn time)
    {
        var roles = ColumnNames.RolesIn(sample.Header);
        ColumnRole[] timeRoles = [ColumnRole.Start, ColumnRole.StartDate, ColumnRole.End, ColumnRole.EndDate];

        // A column named "last" may hold a gauge's last value.
        var otherTimes = timeRoles.SelectMany(role => roles[role]).Where(column => HoldsTimes(sample, column));
        var others = sample.Header.Select((name, index) => new TableColumn(name, index))
            .Except([time, .. otherTimes])
            .Where(column => !IsRowNumber(column.Name))
            .ToLookup(column => IsNumeric(sample.ValuesOf(column.Index)));
        return others[true].Any(column => sample.ValuesOf(column.Index).Count > 0)
            ? new SeriesLayout(sample, date, time, [.. others[true]], [.. others[false].Select(column => column.Name)])
            : null;
    }

    // A column that is empty so far may fill later.
    private static bool IsNumeric(List<string> values) =>
        values.Count(value => LocalizedNumberParser.IsNumber(value.AsSpan().TrimEnd("% "))) * 2 >= values.Count;
}
