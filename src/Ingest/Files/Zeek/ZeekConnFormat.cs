using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>Zeek's tab-separated conn.log.</summary>
internal sealed class ZeekConnFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    private const char Separator = '\t';
    private const string FieldsDirective = "#fields\t";

    private readonly ZeekConnRecordParser _records = new(output, options);

    public string Name => "Zeek conn log";

    public bool Recognises(InputContent content) => content.FirstLines
        .TakeWhile(line => line.StartsWith('#'))
        .Any(line => ColumnsDeclaredBy(line) is { DescribeConnections: true });

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        using var table = new TableReader(content, Separator, hasQuotes: false, output.Problems);
        var columns = new ZeekConnColumns([]);
        while (table.MoveNext())
        {
            var line = table.Current.Span;
            if (line[0] == '#')
            {
                // Concatenated logs declare their fields again, and not always the same ones.
                columns = ColumnsDeclaredBy(line) ?? columns;
            }
            else if (!columns.DescribeConnections)
            {
                output.Problems.Skip(SkipReason.NotAConnLog, "the line belongs to another kind of Zeek log");
            }
            else if (table.HasWidth(columns.Count))
            {
                var cells = new RowCells(table.Current);
                _records.Read(ref cells, columns);
                cells.Report(output.Problems);
            }
        }

        rejection = null;
        return true;
    }

    private static ZeekConnColumns? ColumnsDeclaredBy(ReadOnlySpan<char> line) => line.StartsWith(FieldsDirective)
        ? new ZeekConnColumns(line[FieldsDirective.Length..].ToString().Split(Separator))
        : null;
}
