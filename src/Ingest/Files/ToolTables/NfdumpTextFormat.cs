using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>What nfdump prints by default, and with <c>-o line</c>, <c>long</c>, <c>fmt:</c> and the like.</summary>
internal sealed class NfdumpTextFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    private const int LinesSearched = 20;
    private const string NoEventTimes =
        "nfdump printed the time of a firewall event, which this traffic lacks; print it with -o long -6 -N";

    private readonly NfdumpTextRow _row = new();
    private readonly NfdumpRowParser _records = new(output, options);
    private readonly TimestampParser _times = new(options);

    public string Name => "nfdump text";

    public bool Recognises(InputContent content) => FindLayout(content) is not null;

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (FindLayout(content) is not var (layout, hasHeader))
        {
            rejection = "the header line is malformed";
            return false;
        }

        if (HasOnlyUnsetEventTimes(content, layout))
        {
            rejection = NoEventTimes;
            return false;
        }

        _times.Begin(content, output.Problems);
        using var lines = new TableReader(content, '\t', hasQuotes: false, output.Problems);
        var isAboveHeader = hasHeader;
        while (lines.MoveNext())
        {
            var line = lines.Current.Span;
            if (NfdumpTextLayout.OfHeader(line) is { } next)
            {
                (layout, isAboveHeader) = (next, false);
            }
            else if (!isAboveHeader && !NfdumpTextLayout.IsSummary(line))
            {
                Read(line, layout);
            }
        }

        rejection = null;
        return true;
    }

    private static bool IsShortened(ReadOnlySpan<char> address) =>
        address.Contains(':') && address.Contains("..", StringComparison.Ordinal);

    private (NfdumpTextLayout Layout, bool HasHeader)? FindLayout(InputContent content)
    {
        var lines = content.FirstLines.Take(LinesSearched).ToList();
        foreach (var line in lines)
        {
            // A custom format with commas has the same header, but its rows are CSV.
            if (NfdumpTextLayout.OfHeader(line) is { } stated)
            {
                var isAligned = stated.HasPort.Contains(true) || lines.Exists(row => IsRecord(row, stated));
                return isAligned ? (stated, true) : null;
            }

            if (Array.Find(NfdumpTextLayout.ImpliedBy(line), layout => IsRecord(line, layout)) is { } implied)
            {
                return (implied, false);
            }
        }

        return null;
    }

    private bool IsRecord(string line, NfdumpTextLayout layout) =>
        !line.Contains(',') && _row.TryRead(line, layout) && _row[layout.Columns.Time.Index] is [>= '0' and <= '9', ..];

    // Builds with firewall support print the format nsel by default, whatever the file holds.
    private bool HasOnlyUnsetEventTimes(InputContent content, NfdumpTextLayout layout)
    {
        var records = content.FirstLines.Where(line => IsRecord(line, layout)).ToList();
        return records.Count > 0 && records.TrueForAll(line => _row.TryRead(line, layout) && LacksEventTime(layout));
    }

    private bool LacksEventTime(NfdumpTextLayout layout) =>
        layout.Columns.Time is { Name: NfdumpColumns.EventTime } time && UnsetTime.Matches(_row[time.Index]);

    private void Read(ReadOnlySpan<char> line, NfdumpTextLayout layout)
    {
        var (problems, columns) = (output.Problems, layout.Columns);
        if (!_row.TryRead(line, layout))
        {
            problems.Skip(
                SkipReason.WrongColumnCount, $"expected {layout.HasPort.Length} columns, found {_row.ValueCount}");
        }
        else if (IsShortened(_row[columns.Source.Index]) || IsShortened(_row[columns.Destination.Index]))
        {
            problems.Skip(SkipReason.BadAddress, "nfdump has shortened an IPv6 address; print it whole with -6");
        }
        else if (LacksEventTime(layout))
        {
            problems.Skip(SkipReason.BadTime, NoEventTimes);
        }
        else
        {
            var cells = new RowCells(_row);
            _records.Read(ref cells, columns, _times);
            cells.Report(problems);
        }
    }
}
