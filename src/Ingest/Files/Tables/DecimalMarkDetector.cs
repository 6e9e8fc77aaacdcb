namespace Anomaly.Ingest;

/// <summary>
/// Detects the decimal mark from the other numbers of a table, when one such as 1.234 or 1,234 is ambiguous.
/// </summary>
/// <param name="counts">Columns of whole numbers.</param>
/// <param name="measures">Columns whose numbers may have decimals.</param>
internal sealed class DecimalMarkDetector(
    InputContent content,
    char separator,
    IReadOnlyList<TableColumn> counts,
    IReadOnlyList<TableColumn> measures)
{
    public LocalizedNumberParser CreateParser(DecimalMark? stated, InputProblemLog problems) =>
        new((number, isCount) => stated switch
        {
            DecimalMark.Point => '.',
            DecimalMark.Comma => ',',
            _ => Search() ?? DefaultMark(number[^4], isCount) ?? throw AmbiguousNumber(number, problems),
        });

    private InputException AmbiguousNumber(ReadOnlySpan<char> number, InputProblemLog problems) => new(
        $"{content.Name}:{problems.Position}: cannot tell decimals from thousands in {PrintableText.Quote(number)}; "
        + "pass --decimal-mark point|comma");

    // In locales with a decimal comma, tables are saved with semicolons as separators.
    private char? DefaultMark(char written, bool isCount) => (written, isCount, separator) switch
    {
        ('.', false, not ';') => '.',
        (',', true, ',') => '.',
        _ => null,
    };

    private char? Search()
    {
        using var again = content.Reopen?.Invoke();
        using var table = again is null
            ? TableReader.OfHead(content, separator)
            : new TableReader(again, separator, hasQuotes: true, new InputProblemLog());
        TableColumn[] columns = [.. counts, .. measures];
        char? byCounts = null;
        while (table.MoveNext())
        {
            for (var index = 0; index < columns.Length; index++)
            {
                var cell = CellOf(table, columns[index]);
                if (LocalizedNumberParser.MarkShownBy(cell) is { } mark && LocalizedNumberParser.IsNumber(cell))
                {
                    return mark;
                }

                byCounts ??= index < counts.Count ? MarkShownByCount(cell) : null;
            }
        }

        return byCounts;
    }

    // A count is whole, so a mark before three digits other than 000 separates thousands. But in a comma-separated
    // table, a point is too likely to be a decimal point.
    private char? MarkShownByCount(ReadOnlySpan<char> cell) =>
        LocalizedNumberParser.IsAmbiguous(cell) && !cell.EndsWith("000") && (cell[^4], separator) is not ('.', ',')
            ? LocalizedNumberParser.OtherMark(cell[^4])
            : null;

    private static ReadOnlySpan<char> CellOf(TableReader table, TableColumn column) =>
        column.Exists && column.Index < table.Current.ColCount
            ? CellTextCleaner.ValueOf(TableReader.TrimCell(table.Current[column.Index].Span))
            : default;
}
