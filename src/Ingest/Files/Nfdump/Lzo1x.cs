namespace Anomaly.Ingest;

/// <summary>
/// Decompresses LZO1X, as described in Willy Tarreau's "LZO stream format as understood by Linux's LZO decompressor".
/// Each instruction copies earlier output and then up to three literals, or else a longer run of literals.
/// </summary>
internal ref struct Lzo1x
{
    private const int LongRun = 4;
    private const int FarDistance = 16384;

    private readonly Span<byte> _output;
    private ReadOnlySpan<byte> _input;
    private int _written;
    private bool _ranOut;

    private Lzo1x(ReadOnlySpan<byte> input, Span<byte> output)
    {
        _input = input;
        _output = output;
    }

    /// <summary>False when the input is damaged or cut short, or the output too small.</summary>
    /// <param name="length">How much was written, also on failure.</param>
    public static bool TryDecompress(ReadOnlySpan<byte> input, Span<byte> output, out int length)
    {
        var decoder = new Lzo1x(input, output);
        var isComplete = decoder.TryRun();
        length = decoder._written;
        return isComplete;
    }

    private bool TryRun()
    {
        var literals = _input is [> 17, ..] ? NextByte() - 17 : 0;
        while (TryCopyLiterals(literals))
        {
            var opcode = NextByte();
            if (opcode < 16 && literals == 0)
            {
                literals = 3 + NextLength(opcode, mask: 15);
                continue;
            }

            (var length, var distance, literals) = NextMatch(opcode, literals);
            if (opcode is >= 16 and < 32 && distance == FarDistance)
            {
                return !_ranOut && _input.IsEmpty;
            }

            if (!TryCopyMatch(length, distance))
            {
                return false;
            }
        }

        return false;
    }

    private (int Length, int Distance, int Literals) NextMatch(int opcode, int previousLiterals)
    {
        if (opcode >= 64)
        {
            return ((opcode >> 5) + 1, (NextByte() << 3) + ((opcode >> 2) & 7) + 1, opcode & 3);
        }

        if (opcode < 16)
        {
            var near = (NextByte() << 2) + (opcode >> 2) + 1;
            return previousLiterals >= LongRun ? (3, near + 2048, opcode & 3) : (2, near, opcode & 3);
        }

        var length = 2 + NextLength(opcode, mask: opcode >= 32 ? 31 : 7);
        var operand = NextByte() | (NextByte() << 8);
        var least = opcode >= 32 ? 1 : FarDistance + ((opcode & 8) << 11);
        return (length, least + (operand >> 2), operand & 3);
    }

    /// <summary>A length too large for the opcode's bits goes on in the next bytes, where a zero adds 255.</summary>
    private int NextLength(int opcode, int mask)
    {
        if ((opcode & mask) != 0)
        {
            return opcode & mask;
        }

        var length = mask;
        while (_input is [0, ..] && length <= _output.Length)
        {
            length += 255;
            _input = _input[1..];
        }

        return length + NextByte();
    }

    private int NextByte()
    {
        if (_input.IsEmpty)
        {
            _ranOut = true;
            return 0;
        }

        var value = _input[0];
        _input = _input[1..];
        return value;
    }

    private bool TryCopyLiterals(int count)
    {
        if (_ranOut || count > _input.Length || !_input[..count].TryCopyTo(_output[_written..]))
        {
            return false;
        }

        _input = _input[count..];
        _written += count;
        return true;
    }

    private bool TryCopyMatch(int length, int distance)
    {
        if (_ranOut || distance > _written || length > _output.Length - _written)
        {
            return false;
        }

        // A match may overlap its own output, so each step copies only what is already there.
        var from = _written - distance;
        for (var end = _written + length; _written < end;)
        {
            var step = Math.Min(end - _written, _written - from);
            _output.Slice(from, step).CopyTo(_output[_written..]);
            _written += step;
        }

        return true;
    }
}
