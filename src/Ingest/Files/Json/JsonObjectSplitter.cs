using System.Text;

namespace Anomaly.Ingest;

/// <summary>
/// Finds the objects of JSON that is not written one to a line: indented, or a whole array on one line. It matches
/// braces instead of parsing, so that a damaged object costs only itself, and memory is bounded.
/// </summary>
internal sealed class JsonObjectSplitter(TextReader text, InputProblemLog problems) : IJsonRecordReader
{
    private const int End = -1;
    private const int BlockLength = 32 * 1024;

    private readonly char[] _block = new char[BlockLength];
    private char[] _record = new char[BlockLength];
    private byte[] _utf8 = [];
    private int _position;
    private int _blockEnd;
    private long _recordLength;
    private long _line = 1;
    private char _previous;

    public bool TryRead(out ReadOnlySpan<byte> utf8)
    {
        while (SkipToRecord())
        {
            problems.Position = _line;
            _recordLength = 0;
            if (Peek() == '{')
            {
                TakeObject();
            }
            else
            {
                TakeStrayText();
            }

            if (_recordLength <= JsonLineReader.MaxLineLength)
            {
                utf8 = Encode(_record.AsSpan(0, (int)_recordLength));
                return true;
            }

            problems.Skip(SkipReason.LineTooLong, $"the object is over {JsonLineReader.MaxLineLength} characters");
        }

        utf8 = default;
        return false;
    }

    public void Dispose() => text.Dispose();

    private bool SkipToRecord()
    {
        while (Peek() is var next and not End)
        {
            if (next is not ('\r' or '\n') && !JsonLineReader.ArraySyntax.Contains((char)next))
            {
                return true;
            }

            Advance();
        }

        return false;
    }

    private void TakeObject()
    {
        var (objects, arrays, last) = (0, 0, ':');
        while (Peek() is var next and not End)
        {
            // An object that is neither a key's value nor in an array is the next record: this one was cut short.
            if (next == '{' && last != ':' && arrays == 0)
            {
                return;
            }

            var taken = Take();
            last = char.IsWhiteSpace(taken) ? last : taken;
            objects += taken switch { '{' => 1, '}' => -1, _ => 0 };
            arrays += taken switch { '[' => 1, ']' when arrays > 0 => -1, _ => 0 };
            if (taken == '"')
            {
                TakeRestOfString();
            }
            else if (objects == 0)
            {
                return;
            }
        }
    }

    // A string cannot span lines, so a missing quote affects one line only.
    private void TakeRestOfString()
    {
        var isEscaped = false;
        while (Peek() is not (End or '\r' or '\n'))
        {
            var taken = Take();
            if (taken == '"' && !isEscaped)
            {
                return;
            }

            isEscaped = taken == '\\' && !isEscaped;
        }
    }

    private void TakeStrayText()
    {
        while (Peek() is not (End or '\r' or '\n' or '{'))
        {
            Take();
        }
    }

    private int Peek()
    {
        if (_position == _blockEnd)
        {
            (_position, _blockEnd) = (0, text.Read(_block));
        }

        return _position < _blockEnd ? _block[_position] : End;
    }

    private char Advance()
    {
        var next = _block[_position++];
        _line += next == '\r' || (next == '\n' && _previous != '\r') ? 1 : 0;
        return _previous = next;
    }

    /// <summary>Adds the next character to the record, or only counts it if the record is too long.</summary>
    private char Take()
    {
        var next = Advance();
        if (_recordLength == _record.Length && _record.Length < JsonLineReader.MaxLineLength)
        {
            Array.Resize(ref _record, 2 * _record.Length);
        }

        if (_recordLength < _record.Length)
        {
            _record[_recordLength] = next;
        }

        _recordLength++;
        return next;
    }

    private ReadOnlySpan<byte> Encode(ReadOnlySpan<char> record)
    {
        if (_utf8.Length < Encoding.UTF8.GetMaxByteCount(record.Length))
        {
            _utf8 = new byte[Encoding.UTF8.GetMaxByteCount(_record.Length)];
        }

        return _utf8.AsSpan(0, Encoding.UTF8.GetBytes(record, _utf8));
    }
}
