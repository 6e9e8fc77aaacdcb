using nietras.SeparatedValues;

namespace Anomaly.Ingest;

/// <summary>A faster parser that handles whole blocks of lines in place of a table reader.</summary>
internal interface ITextBlockParser
{
    /// <param name="line">The number of the last line that has been read.</param>
    /// <returns>The next block that it cannot parse, for the table reader; null at the end.</returns>
    string? ParseBlocks(BoundedLineReader lines, ref long line);
}

/// <summary>Reads the non-empty rows of a text table, and updates the line number in the problem log.</summary>
internal sealed class TableReader : IDisposable
{
    /// <summary>
    /// Includes no-break spaces, a concatenated file's byte-order mark, and the end-of-file mark of DOS.
    /// </summary>
    private const string Padding = " \t\"\u00A0\u200B\uFEFF\u001A\0";

    private readonly string _blanks;
    private readonly BoundedLineReader _lines;
    private readonly SepReaderOptions _options;
    private readonly InputProblemLog _problems;
    private SepReader _rows;
    private ITextBlockParser? _blockParser;
    private long _line;

    public TableReader(InputContent content, char separator, bool hasQuotes, InputProblemLog problems)
        : this(new BoundedLineReader(content, hasQuotes ? separator : null), separator, hasQuotes, problems) =>
        problems.BeginLines(content.Name);

    private TableReader(BoundedLineReader lines, char separator, bool hasQuotes, InputProblemLog problems)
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
        var text = new BoundedLineReader(new StringReader(string.Join('\n', lines)), () => false, separator);
        return new TableReader(text, separator, hasQuotes: true, new InputProblemLog());
    }

    /// <summary>A cell without the spaces and quotes around it.</summary>
    public static ReadOnlySpan<char> TrimCell(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~') ? cell : cell.Trim(Padding);

    /// <summary>
    /// After the current block, this reader returns only the rows that the block parser cannot parse.
    /// </summary>
    public void UseBlockParser(ITextBlockParser blockParser) =>
        (_blockParser, _lines.IsReadByBlock) = (blockParser, true);

    public bool MoveNext()
    {
        while (_rows.MoveNext() || MoveToNextBlock())
        {
            _problems.Position = _line + 1;
            _line += Math.Max(1, _rows.Current.LineNumberToExcl - _rows.Current.LineNumberFrom);
            switch (_rows.Current.Span)
            {
                case [BoundedLineReader.OverlongLine]:
                    _problems.Skip(
                        SkipReason.LineTooLong, $"the line is over {BoundedLineReader.MaxLineLength} characters");
                    break;
                case [BoundedLineReader.TruncatedLine]:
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
            names[index] = TrimCell(row[index].Span).ToString();
        }

        return names;
    }

    /// <summary>False, with the row counted as skipped, when it is not as wide as its header.</summary>
    /// <remarks>Empty cells beyond the header do not count.</remarks>
    public bool HasWidth(int columns)
    {
        var actual = Current.ColCount;
        while (actual > columns && TrimCell(Current[actual - 1].Span).IsEmpty)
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
        while (_blockParser?.ParseBlocks(_lines, ref _line) is { } block)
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
