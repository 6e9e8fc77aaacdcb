using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A table with a time, numbers and no addresses. All such files of a pass make one series.</summary>
internal sealed class SeriesFormat(InputProblemLog problems, ReadOptions options) : IInputFormat
{
    private SeriesLayout? _layout;

    public string Name => "a series with a time and numbers";

    /// <summary>Null until a row has been read.</summary>
    public TimeSeriesBuilder? Rows { get; private set; }

    public bool Recognises(InputContent content) => (_layout = SeriesLayout.Find(content)) is not null;

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        var layout = _layout ?? throw new InvalidOperationException("The content was not recognised.");
        var rows = Rows ?? new TimeSeriesBuilder(content.Name, [.. layout.Values.Select(column => column.Name)]);
        var rowsBefore = rows.Count;
        if (layout.Unread.Count > 0)
        {
            var names = ColumnNames.List(layout.Unread);
            problems.Warn(FileProblem.UnreadColumns, $"{content.Name}: left out, as they are not numbers: {names}");
        }

        ReadRows(content, layout, rows);
        Rows = rows.Count > 0 ? rows : null;
        rejection = rows.Count > rowsBefore
            ? null
            : $"no row of the series has a time in {PrintableText.Quote(layout.Time.Name)} and valid numbers";
        return rejection is null;
    }

    private void ReadRows(InputContent content, SeriesLayout layout, TimeSeriesBuilder rows)
    {
        var sample = layout.Table;
        var columns = rows.MatchColumns(layout.Values, content.Name);
        var times = sample.TimesOf(layout.Time, content, options, problems);
        var numbers = new DecimalMarkDetector(content, sample.Separator, counts: [], columns)
            .CreateParser(options.DecimalMark, problems);
        var width = TableLayoutCandidate.WidthOf(sample.Header);
        var values = new double[columns.Length];
        using var table = sample.Open(content, problems);
        while (table.MoveNext())
        {
            if (!table.HasWidth(width))
            {
                continue;
            }

            var cells = new RowCells(table.Current, numbers);
            var time = TimestampParser.ToMilliseconds(cells.Time(layout.Date, layout.Time, times));
            for (var index = 0; index < columns.Length; index++)
            {
                values[index] = cells.Measure(columns[index]);
            }

            if (cells.AreValid)
            {
                Add(rows, time, values);
            }
            else if (!IsHeader(table, layout, content.Name))
            {
                cells.Report(problems);
            }
        }
    }

    private void Add(TimeSeriesBuilder rows, long time, double[] values)
    {
        if (time < 0 || time > DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            problems.Skip(SkipReason.ImplausibleTime, "a row is dated before 1970 or after 9999");
        }
        else
        {
            rows.Add(time, values);
        }
    }

    /// <summary>Concatenated files repeat their header.</summary>
    private bool IsHeader(TableReader table, SeriesLayout layout, string file)
    {
        var names = table.CurrentNames();
        var isSame = names.SequenceEqual(layout.Table.Header, StringComparer.OrdinalIgnoreCase);
        return isSame || !names.Contains(layout.Time.Name) || layout.Time.Name.Length == 0
            ? isSame
            : throw new InputException($"{file}:{problems.Position}: the columns change to {ColumnNames.List(names)}");
    }
}
