namespace Anomaly.Ingest;

/// <summary>
/// Reads text in whole lines of bounded length, so that a bad line affects only itself. Without it, a CSV parser would
/// buffer an endless line, and treat all text after a stray quote as one cell.
/// </summary>
/// <param name="quotedSeparator">The separator, if a quoted cell may span lines.</param>
internal sealed class BoundedLineReader(TextReader text, Func<bool> isDamaged, char? quotedSeparator) : TextReader
{
    public const int MaxLineLength = 64 * 1024;

    /// <summary>
    /// Replaces a line that is too long. Unicode reserves this code point and the next for internal use.
    /// </summary>
    public const char OverlongLine = '\uFDD0';

    /// <summary>Replaces the last line of a damaged stream, whose last value may have lost digits.</summary>
    public const char TruncatedLine = '\uFDD1';

    private const string LineBreaks = "\r\n";

    private readonly char[] _buffer = new char[MaxLineLength + 1];
    private int _position;
    private int _linesEnd;
    private int _end;

    public BoundedLineReader(InputContent content, char? quotedSeparator = null)
        : this(TextDecoding.Open(content.Stream), () => content.Damage is not null, quotedSeparator)
    {
    }

    /// <summary>Whether reading ends with the buffered lines, leaving the rest to <see cref="NextBlock"/>.</summary>
    public bool IsReadByBlock { get; set; }

    /// <summary>Some whole lines, valid until the next call; empty at the end.</summary>
    public ReadOnlySpan<char> NextBlock()
    {
        var followsReturn = _linesEnd > 0 && _buffer[_linesEnd - 1] == '\r';
        Refill();
        _position = _linesEnd;
        var block = _buffer.AsSpan(0, _linesEnd);
        if (followsReturn && block is ['\n', .. var rest])
        {
            return rest.IsEmpty ? NextBlock() : rest;
        }

        return block;
    }

    public override int Read(Span<char> buffer)
    {
        if (_position == _linesEnd && !IsReadByBlock)
        {
            Refill();
        }

        var count = Math.Min(buffer.Length, _linesEnd - _position);
        _buffer.AsSpan(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read()
    {
        var next = Peek();
        _position += next < 0 ? 0 : 1;
        return next;
    }

    public override int Peek()
    {
        if (_position == _linesEnd && !IsReadByBlock)
        {
            Refill();
        }

        return _position < _linesEnd ? _buffer[_position] : -1;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            text.Dispose();
        }

        base.Dispose(disposing);
    }

    private void Refill()
    {
        _buffer.AsSpan(_linesEnd.._end).CopyTo(_buffer);
        _end -= _linesEnd;
        _position = 0;
        _end += text.ReadBlock(_buffer.AsSpan(_end));
        _linesEnd = _buffer.AsSpan(0, _end).LastIndexOfAny(LineBreaks) + 1;
        if (_end < _buffer.Length && !isDamaged())
        {
            _linesEnd = _end;
        }
        else if (_linesEnd == 0 && _end == _buffer.Length)
        {
            DropOverlongLine();
        }
        else if (_linesEnd == 0 && _end > 0)
        {
            DropTruncatedLine();
        }

        _linesEnd = StrayQuoteFilter.ReplaceStrayQuotes(_buffer.AsSpan(0, _linesEnd), quotedSeparator);
    }

    private void DropOverlongLine()
    {
        var rest = _buffer.AsSpan(1);
        Span<char> block;
        int lineBreak;
        do
        {
            block = rest[..text.ReadBlock(rest)];
            lineBreak = block.IndexOfAny(LineBreaks);
        }
        while (lineBreak < 0 && !block.IsEmpty);

        var following = block[Math.Max(lineBreak, 0)..];
        following.CopyTo(rest);
        _buffer[0] = OverlongLine;
        _linesEnd = 1;
        _end = 1 + following.Length;
    }

    private void DropTruncatedLine()
    {
        _buffer[0] = TruncatedLine;
        _linesEnd = _end = 1;
    }
}
