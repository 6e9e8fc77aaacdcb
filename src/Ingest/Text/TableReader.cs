using nietras.SeparatedValues;

namespace Anomaly.Ingest;

/// <summary>Takes whole blocks of lines off a table reader's hands.</summary>
internal interface IShortcut
{
    /// <param name="line">The number of the last line that has been read.</param>
    /// <returns>The next block that it leaves to the reader; null at the end.</returns>
    string? ReadOn(LineGuard lines, ref long line);
}

/// <summary>The rows of a text table, one a line. It keeps the log's line number, and leaves out empty lines.</summary>
internal sealed class TableReader : IDisposable
{
    /// <summary>With no-break spaces, a joined file's byte-order mark, and the end-of-file mark of DOS.</summary>
    private const string Padding = " \t\"\u00A0\u200B\uFEFF\u001A\0";

    private readonly string _blanks;
    private readonly LineGuard _lines;
    private readonly SepReaderOptions _options;
    private readonly ProblemLog _problems;
    private SepReader _rows;
    private IShortcut? _shortcut;
    private long _line;

    public TableReader(InputContent content, char separator, bool hasQuotes, ProblemLog problems)
        : this(new LineGuard(content, hasQuotes ? separator : null), separator, hasQuotes, problems) =>
        problems.BeginLines(content.Name);

    private TableReader(LineGuard lines, char separator, bool hasQuotes, ProblemLog problems)
    {
        _blanks = Padding + separator;
        _problems = problems;
        problems.Position = 0;
        _lines = lines;
        _options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !hasQuotes,
        };
        _rows = _options.From(lines, leaveOpen: true);
    }

    public SepReader.Row Current => _rows.Current;

    /// <summary>The whole rows in the content's head, which stays unread.</summary>
    public static TableReader OfHead(InputContent content, char separator)
    {
        var lines = content.FirstLines.SkipLast(content.Head.Length == InputContent.HeadLength ? 1 : 0);
        var text = new LineGuard(new StringReader(string.Join('\n', lines)), () => false, separator);
        return new TableReader(text, separator, hasQuotes: true, new ProblemLog());
    }

    /// <summary>A cell without the spaces and quotes around it.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~') ? cell : cell.Trim(Padding);

    /// <summary>From the end of the block at hand on, only the rows that the shortcut leaves are seen.</summary>
    public void Take(IShortcut shortcut) => (_shortcut, _lines.IsReadByBlock) = (shortcut, true);

    public bool MoveNext()
    {
        while (_rows.MoveNext() || MoveToNextBlock())
        {
            _problems.Position = _line + 1;
            _line += Math.Max(1, _rows.Current.LineNumberToExcl - _rows.Current.LineNumberFrom);
            switch (_rows.Current.Span)
            {
                case [LineGuard.OverlongLine]:
                    _problems.Skip(SkipReason.LineTooLong, $"the line is over {LineGuard.MaxLineLength} characters");
                    break;
                case [LineGuard.TruncatedLine]:
                    _problems.Skip(SkipReason.TruncatedLine, "the input ends inside this line");
                    break;
                case [>= '0' and <= '9', ..]:
                case var line when line.ContainsAnyExcept(_blanks):
                    return true;
            }
        }

        return false;
    }

    /// <summary>The cells of the current row, for a header.</summary>
    public string[] CurrentNames()
    {
        var row = Current;
        var names = new string[row.ColCount];
        for (var index = 0; index < names.Length; index++)
        {
            names[index] = Bare(row[index].Span).ToString();
        }

        return names;
    }

    /// <summary>False, with the row counted as skipped, when it is not as wide as its header.</summary>
    /// <remarks>Empty cells beyond the header do not count.</remarks>
    public bool HasWidth(int columns)
    {
        var actual = Current.ColCount;
        while (actual > columns && Bare(Current[actual - 1].Span).IsEmpty)
        {
            actual--;
        }

        if (actual != columns)
        {
            _problems.Skip(SkipReason.WrongColumnCount, $"expected {columns} columns, found {actual}");
        }

        return actual == columns;
    }

    public void Dispose()
    {
        _rows.Dispose();
        _lines.Dispose();
    }

    private bool MoveToNextBlock()
    {
        while (_shortcut?.ReadOn(_lines, ref _line) is { } block)
        {
            _rows.Dispose();
            _rows = _options.FromText(block);
            if (_rows.MoveNext())
            {
                return true;
            }
        }

        return false;
    }
}
