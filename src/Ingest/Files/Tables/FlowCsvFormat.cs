using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A table with a time and two addresses, as <c>anomaly flows</c> writes it or as people save it.</summary>
internal sealed class FlowCsvFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    /// <summary>The file's warnings so far, which a repeated header would give again.</summary>
    private readonly HashSet<string> _warned = [];

    private TableLayoutCandidate? _table;
    private string? _rejection;

    public string Name => "CSV with the columns start, src_ip and dst_ip";

    /// <summary>Also accepts a table that lacks a required column, so that the error can name the column.</summary>
    public bool Recognises(InputContent content)
    {
        _table = TableLayoutCandidate.Candidates(content).FirstOrDefault(sample => DescribesFlows(sample.Header))
            ?? RwcutLayout.FindWithoutTitles(content);
        _rejection = _table is null && SeriesLayout.Find(content) is null
            ? TableRejectionMessages.For(TableLayoutCandidate.Candidates(content))
            : null;
        return _table is not null || _rejection is not null;
    }

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (_table is null)
        {
            rejection = _rejection ?? "it is not a flow table";
            return false;
        }

        using var table = _table.Open(content, output.Problems);
        var blocks = new ParallelBlockParser(output);
        table.UseBlockParser(blocks);
        _warned.Clear();
        var sample = _table;
        while (ReadRows(content, table, sample, blocks) is { } header)
        {
            sample = _table.WithLaterHeader(header);
        }

        rejection = null;
        return true;
    }

    private static bool DescribesFlows(string[] header) =>
        new FlowCsvColumns(header).DescribeFlows || new ZeekConnColumns(header).DescribeConnections;

    /// <summary>Reads up to the end or the next header, which it returns: concatenated files have several.</summary>
    private string[]? ReadRows(
        InputContent content, TableReader table, TableLayoutCandidate sample, ParallelBlockParser blocks)
    {
        var problems = output.Problems;
        var columns = new FlowCsvColumns(sample.Header);
        var zeek = columns.DescribeFlows ? null : new ZeekConnColumns(sample.Header);
        var zeekRecords = new ZeekConnRecordParser(output, options);
        var time = columns.Start.Exists ? columns.Start : columns.End;
        var dateOrder = options.DateOrder ?? RwcutLayout.DateOrderOf(sample);
        var times = sample.TimesOf(time, content, options with { DateOrder = dateOrder }, problems);
        var records = new FlowRowParser(options, times, TableDialect.Of(sample, columns, Warn));
        blocks.CreateRowParser = () => FastRowParser.For(columns, sample.Separator, times.Copy(), records);
        TableColumn[] counts = [columns.Packets, columns.Bytes, columns.Sampling, .. columns.SourcePorts];
        var numbers = new DecimalMarkDetector(content, sample.Separator, counts, [columns.Duration])
            .CreateParser(options.DecimalMark, problems);
        if (zeek is null && columns.UnreadCounts() is [_, ..] unread)
        {
            Warn($"not counted: {ColumnNames.List(unread)}");
        }

        if (zeek is null && MissingColumnWarning.For(sample, columns) is { } missing)
        {
            Warn(missing);
        }

        while (table.MoveNext())
        {
            if (table.Current.ColCount != columns.Count && HeaderAt(table) is { } widerOrNarrower)
            {
                return widerOrNarrower;
            }

            if (!table.HasWidth(columns.Count))
            {
                continue;
            }

            var cells = new RowCells(table.Current, numbers);
            if (zeek is not null)
            {
                zeekRecords.Read(ref cells, zeek);
            }
            else if (records.Read(ref cells, columns) is var flow && cells.AreValid)
            {
                output.Write(flow);
            }

            if (!cells.AreValid && HeaderAt(table) is { } header)
            {
                return header;
            }

            if (!cells.AreValid && !TableDialect.IsClickHouseTimeType(cells.Text(time)))
            {
                cells.Report(problems);
            }
        }

        return null;

        void Warn(string warning)
        {
            if (_warned.Count < InputProblemLog.WarningsPerKind && _warned.Add(warning))
            {
                problems.Warn(FileProblem.UnreadColumns, $"{content.Name}: {warning}");
            }
        }
    }

    // Data rows have addresses or times. Skipping the header search for them keeps a file of bad rows fast.
    private static string[]? HeaderAt(TableReader table)
    {
        var row = table.Current;
        for (var index = 0; index < row.ColCount; index++)
        {
            if (TableReader.TrimCell(row[index].Span) is [>= '0' and <= '9', ..])
            {
                return null;
            }
        }

        return row.ColCount > 2 && table.CurrentNames() is var names && DescribesFlows(names) ? names : null;
    }
}
