using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A text table that a known tool writes: finds its separator and columns, and walks its rows.</summary>
/// <typeparam name="TColumns">The positions of the tool's columns.</typeparam>
internal abstract class ToolTableFormat<TColumns>(FlowWriter output, ReadOptions options) : IInputFormat
    where TColumns : class, IToolColumns
{
    /// <summary>How many lines are searched for the header or the first record.</summary>
    private const int LinesSearched = 20;

    private const string Separators = ",;\t| ";

    public abstract string Name { get; }

    protected FlowWriter Output => output;

    protected ReadOptions Options => options;

    /// <summary>For the file being read.</summary>
    protected TimestampParser Times { get; private set; } = new(options);

    public virtual bool Recognises(InputContent content) => FindLayout(content) is not null;

    public virtual bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (FindLayout(content) is not { } sample || AsHeader(sample.Header) is not { } header)
        {
            rejection = "the header line is malformed";
            return false;
        }

        using var table = new TableReader(content, sample.Separator, hasQuotes: true, output.Problems);
        for (var row = 0; row < sample.RowsAbove; row++)
        {
            table.MoveNext();
        }

        var columns = header.Columns;
        Times = sample.TimesOf(columns.Time, content, options, output.Problems);
        var marks = new DecimalMarkDetector(content, sample.Separator, columns.Counts, columns.Measures);
        ReadRows(table, header, marks.CreateParser(options.DecimalMark, output.Problems));
        rejection = null;
        return true;
    }

    /// <summary>Null when these are not the tool's names.</summary>
    protected abstract TColumns? ColumnsOf(string[] names);

    /// <summary>Writes the row's flows if its cells are valid.</summary>
    protected abstract void Read(ref RowCells cells, TColumns columns);

    /// <summary>The names in a header line, for a tool that does not separate them as it does its cells.</summary>
    protected virtual string[] NamesIn(string[] cells) => cells;

    /// <summary>The header that a record implies, for a tool that may write none.</summary>
    protected virtual string[]? HeaderFor(string[] record) => null;

    /// <summary>
    /// The number of comment lines, such as a summary, that start with this cell; zero for other cells.
    /// </summary>
    protected virtual int CommentLineCount(string firstCell) => 0;

    /// <summary>
    /// In the result, RowsAbove counts the rows to skip: the header, if the file has one, and the rows before it.
    /// </summary>
    private TableLayoutCandidate? FindLayout(InputContent content)
    {
        foreach (var separator in Separators)
        {
            if (!content.FirstLines.Take(LinesSearched).Any(line => line.Contains(separator)))
            {
                continue;
            }

            using var head = TableReader.OfHead(content, separator);
            for (var above = 0; above < LinesSearched && head.MoveNext(); above++)
            {
                var cells = head.CurrentNames();
                if (AsHeader(cells) is not null)
                {
                    return new TableLayoutCandidate(separator, above + 1, cells, NextRows(head));
                }

                if (HeaderFor(cells[..TableLayoutCandidate.WidthOf(cells)]) is { } implied)
                {
                    // What precedes the first valid record may be damaged records, which must be counted.
                    return new TableLayoutCandidate(separator, 0, implied, [cells, .. NextRows(head)]);
                }
            }
        }

        return null;
    }

    private List<string[]> NextRows(TableReader head)
    {
        var rows = new List<string[]>();
        while (rows.Count < LinesSearched && head.MoveNext()
            && head.CurrentNames() is var row && CommentLineCount(row[0]) == 0)
        {
            rows.Add(row);
        }

        return rows;
    }

    private HeaderLayout? AsHeader(string[] cells)
    {
        var names = NamesIn(cells);
        return ColumnsOf(names) is { } columns ? new HeaderLayout(columns, TableLayoutCandidate.WidthOf(names)) : null;
    }

    private void ReadRows(TableReader table, HeaderLayout header, LocalizedNumberParser numbers)
    {
        long commentsEnd = 0;
        while (table.MoveNext())
        {
            var cells = new RowCells(table.Current, numbers);
            var width = table.Current.ColCount;
            while (width > header.Width && TableReader.TrimCell(table.Current[width - 1].Span).IsEmpty)
            {
                width--;
            }

            if (width == header.Width)
            {
                Read(ref cells, header.Columns);
                if (cells.AreValid)
                {
                    continue;
                }
            }

            var texts = table.CurrentNames();
            commentsEnd = Math.Max(commentsEnd, output.Problems.Position + CommentLineCount(texts[0]));
            if (AsHeader(texts) is { } next)
            {
                // Concatenated files repeat their header.
                (header, commentsEnd) = (next, 0);
            }
            else if (output.Problems.Position >= commentsEnd && table.HasWidth(header.Width))
            {
                cells.Report(output.Problems);
            }
        }
    }

    private sealed record HeaderLayout(TColumns Columns, int Width);
}
