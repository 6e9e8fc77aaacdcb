using System.Text;

namespace Anomaly.Ingest;

/// <summary>
/// Reads the lines of a text as UTF-8, in bounded memory, and updates the line number in the problem log.
/// </summary>
internal sealed class JsonLineReader : IJsonRecordReader
{
    /// <summary>More than for tables: Suricata's alerts carry whole payloads.</summary>
    public const int MaxLineLength = 1024 * 1024;

    /// <summary>What may stand between the objects of an array, and the padding that editors leave.</summary>
    public const string ArraySyntax = " \t\u00A0\uFEFF\0\u001A[],";

    private const int InitialBufferLength = 64 * 1024;

    private readonly StreamReader _text;
    private readonly InputProblemLog _problems;
    private char[] _buffer = new char[InitialBufferLength];
    private byte[] _utf8 = [];
    private int _start;
    private int _end;
    private bool _isExhausted;
    private bool _isInOverlongLine;
    private bool _followsReturn;

    public JsonLineReader(InputContent content, InputProblemLog problems)
    {
        _text = TextDecoding.Open(content.Stream);
        _problems = problems;
        problems.BeginLines(content.Name);
        problems.Position = 0;
    }

    /// <summary>Trims the brackets and commas of a JSON array that is written with one object per line.</summary>
    public static ReadOnlySpan<char> TrimArraySyntax(ReadOnlySpan<char> line) => line.Trim(ArraySyntax);

    /// <summary>The next line that is not empty.</summary>
    public bool TryRead(out ReadOnlySpan<byte> utf8)
    {
        while (TryReadLine(out var line))
        {
            _problems.Position++;
            if (_isInOverlongLine)
            {
                _isInOverlongLine = false;
                _problems.Skip(SkipReason.LineTooLong, $"the line is over {MaxLineLength} characters");
            }
            else if (TrimArraySyntax(line) is { IsEmpty: false } text)
            {
                utf8 = Encode(text);
                return true;
            }
        }

        utf8 = default;
        return false;
    }

    public void Dispose() => _text.Dispose();

    private bool TryReadLine(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            var unread = _buffer.AsSpan(_start.._end);
            var lineBreak = unread.IndexOfAny('\r', '\n');
            if (lineBreak >= 0)
            {
                var endsCrLf = _followsReturn && unread[0] == '\n';
                _followsReturn = unread[lineBreak] == '\r';
                _start += lineBreak + 1;
                line = unread[..lineBreak];
                if (!endsCrLf)
                {
                    return true;
                }
            }
            else if (_isExhausted)
            {
                _start = _end;
                line = unread;
                return !unread.IsEmpty || _isInOverlongLine;
            }
            else
            {
                Refill();
            }
        }
    }

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end > MaxLineLength)
        {
            _isInOverlongLine = true;
            _followsReturn = false;
            _end = 0;
        }
        else if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Min(2 * _end, MaxLineLength + 1));
        }

        var count = _text.ReadBlock(_buffer.AsSpan(_end));
        _isExhausted = count == 0;
        _end += count;
    }

    private ReadOnlySpan<byte> Encode(ReadOnlySpan<char> text)
    {
        if (_utf8.Length < Encoding.UTF8.GetMaxByteCount(text.Length))
        {
            _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(_buffer.Length)];
        }

        return _utf8.AsSpan(0, Encoding.UTF8.GetBytes(text, _utf8));
    }
}
