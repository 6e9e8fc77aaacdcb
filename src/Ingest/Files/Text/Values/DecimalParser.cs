namespace Anomaly.Ingest;

/// <summary>Exact decimal parsing: a double would turn some times ending in .120 into .119.</summary>
internal static class DecimalParser
{
    private const int MaxWholeDigits = 19;
    private const long Million = 1_000_000;

    /// <summary>Digits alone, or with a fraction of zeros as data frames write them ("443.0").</summary>
    public static bool TryParseWhole(ReadOnlySpan<char> text, out ulong number)
    {
        var digits = ReadDigits(text, out number);
        return digits > 0 && (digits == text.Length || (text[digits] == '.' && IsZeros(text[(digits + 1)..])));
    }

    /// <summary>A number that is not negative, times a million; further decimals are cut off.</summary>
    public static bool TryParseMillionths(ReadOnlySpan<char> text, out long millionths)
    {
        var valid = TryParseDecimal(text, out var whole, out var fraction) && whole < long.MaxValue / Million / 2;
        millionths = valid ? ((long)whole * Million) + fraction : 0;
        return valid;
    }

    public static bool TryParseDecimal(ReadOnlySpan<char> text, out ulong whole, out int millionths)
    {
        var length = ReadDigits(text, out whole);
        var fractionLength = ReadFraction(text[length..], out millionths);
        return length > 0 && length + fractionLength == text.Length;
    }

    /// <summary>Reads a point and the digits after it, if the text starts with one; returns their length.</summary>
    public static int ReadFraction(ReadOnlySpan<char> text, out int millionths)
    {
        millionths = 0;
        return text is ['.', ..] ? 1 + ReadDecimals(text[1..], out millionths) : 0;
    }

    /// <summary>Reads the digits that follow a decimal mark; returns their number.</summary>
    public static int ReadDecimals(ReadOnlySpan<char> text, out int millionths)
    {
        millionths = 0;
        var length = 0;
        for (var weight = 100_000; length < text.Length && char.IsAsciiDigit(text[length]); weight /= 10)
        {
            millionths += weight * (text[length++] - '0');
        }

        return length;
    }

    private static int ReadDigits(ReadOnlySpan<char> text, out ulong number)
    {
        ulong value = 0;
        var length = 0;
        while (length < text.Length && length < MaxWholeDigits && char.IsAsciiDigit(text[length]))
        {
            value = (value * 10) + (uint)(text[length++] - '0');
        }

        number = value;
        return length;
    }

    private static bool IsZeros(ReadOnlySpan<char> text) => !text.ContainsAnyExcept('0');
}
