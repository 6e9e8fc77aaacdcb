using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>A table with a time and two addresses, as <c>anomaly flows</c> writes it or as people save it.</summary>
internal sealed class FlowCsvFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    private TableSample? _table;
    private string? _refusal;

    public string Name => "CSV with the columns start, src_ip and dst_ip";

    /// <summary>Claims tables that lack a column too, to say which one.</summary>
    public bool Recognises(InputContent content)
    {
        _table = TableSample.Candidates(content).FirstOrDefault(sample => DescribesFlows(sample.Header));
        _refusal = _table is null && SeriesLayout.Find(content) is null
            ? TableRefusals.For(TableSample.Candidates(content))
            : null;
        return _table is not null || _refusal is not null;
    }

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? refusal)
    {
        if (_table is null)
        {
            refusal = _refusal ?? "it is no table of flows";
            return false;
        }

        using var table = _table.Open(content, output.Problems);
        var blocks = new PlainBlocks(output);
        table.Take(blocks);
        var header = _table.Header;
        while (header is not null)
        {
            header = ReadRows(content, table, _table with { Header = header }, blocks);
        }

        refusal = null;
        return true;
    }

    private static bool DescribesFlows(string[] header) =>
        new FlowCsvColumns(header).DescribeFlows || new ZeekConnColumns(header).DescribeConnections;

    /// <summary>Reads up to the end or the next header, which it returns: joined files have several.</summary>
    private string[]? ReadRows(InputContent content, TableReader table, TableSample sample, PlainBlocks blocks)
    {
        var problems = output.Problems;
        var columns = new FlowCsvColumns(sample.Header);
        var zeek = columns.DescribeFlows ? null : new ZeekConnColumns(sample.Header);
        var zeekRecords = new ZeekConnRecords(output, options);
        var time = columns.Start.Exists ? columns.Start : columns.End;
        var times = sample.TimesOf(time, content, options, problems);
        var records = new FlowRecords(options, times);
        blocks.Layout = () => PlainRows.For(columns, sample.Separator, times.Copy(), options);
        TableColumn[] counts = [columns.Packets, columns.Bytes, columns.Sampling, .. columns.SourcePorts];
        var numbers = new DecimalMarkSearch(content, sample.Separator, counts, [columns.Duration])
            .Spelling(options.DecimalMark, problems);
        if (zeek is null && columns.UnreadCounts() is [_, ..] unread)
        {
            problems.Warn(FileProblem.UnreadColumns, $"{content.Name}: not counted: {ColumnNames.List(unread)}");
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

            cells.Report(problems);
        }

        return null;
    }

    // Rows of data have addresses or times, and sparing them the search keeps a file of bad rows quick.
    private static string[]? HeaderAt(TableReader table)
    {
        var row = table.Current;
        for (var index = 0; index < row.ColCount; index++)
        {
            if (TableReader.Bare(row[index].Span) is [>= '0' and <= '9', ..])
            {
                return null;
            }
        }

        return row.ColCount > 2 && table.CurrentNames() is var names && DescribesFlows(names) ? names : null;
    }
}
