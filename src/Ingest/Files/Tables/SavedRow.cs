namespace Anomaly.Ingest;

/// <summary>The current row of a <see cref="SavedTable"/>, by the names of its columns.</summary>
public sealed class SavedRow
{
    private readonly TableLayoutCandidate _table;
    private readonly string[] _names;
    private readonly InputProblemLog _problems;
    private readonly Func<TableColumn, TimestampParser> _timesOf;
    private readonly Dictionary<string, TimestampParser> _times = [];

    internal SavedRow(TableLayoutCandidate table, InputProblemLog problems, Func<TableColumn, TimestampParser> timesOf)
    {
        _table = table;
        _names = Array.ConvertAll(table.Header, ColumnNames.KeyOf);
        _problems = problems;
        _timesOf = timesOf;
    }

    internal string[] Cells { get; set; } = [];

    /// <summary>Empty for a word such as n/a; null when the header or the row has no such cell.</summary>
    public string? Find(string column) => Cells.ElementAtOrDefault(Array.IndexOf(_names, column)) is { } cell
        ? CellTextCleaner.ValueOf(cell).ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
        : null;

    public string Text(string column) => Find(column) ?? throw Error($"the {column} is missing");

    public DateTimeOffset Time(string column)
    {
        if (!_times.TryGetValue(column, out var times))
        {
            var index = Array.IndexOf(_names, column);
            _times[column] = times = _timesOf(new TableColumn(_table.Header[index], index));
        }

        return times.TryParse(Text(column), out var microseconds)
            && TimestampParser.ToMilliseconds(microseconds) is >= 0 and var time
            && time <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
                ? DateTimeOffset.FromUnixTimeMilliseconds(time)
                : throw Refusal(column, "a time like 2026-03-02T14:02:00Z");
    }

    public InputException Refusal(string column, string expected) =>
        Error($"the {column} {PrintableText.Quote(Text(column))} is not {expected}");

    public InputException Error(string problem) => new(PrintableText.Line($"{_problems.Location}: {problem}"));
}
