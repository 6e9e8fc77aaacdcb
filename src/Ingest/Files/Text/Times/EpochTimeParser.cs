using System.Globalization;

namespace Anomaly.Ingest;

/// <summary>Seconds, milliseconds, microseconds or nanoseconds since 1970.</summary>
internal static class EpochTimeParser
{
    /// <summary>A value that a spreadsheet rounded, such as 1.77246E+12, has lost the hour and is rejected.</summary>
    private const int ShortestMantissa = 9;

    // The magnitude gives the unit: 10^11 is the year 5138 in seconds and 1973 in milliseconds.
    public static bool TryParse(ReadOnlySpan<char> text, out long microseconds)
    {
        var valid = DecimalParser.TryParseDecimal(text, out var whole, out var millionths)
            || TryParseExponent(text, out whole, out millionths);
        microseconds = whole switch
        {
            < 100_000_000_000 => ((long)whole * 1_000_000) + millionths,
            < 100_000_000_000_000 => ((long)whole * 1000) + (millionths / 1000),
            < 100_000_000_000_000_000 => (long)whole,
            _ => (long)(whole / 1000),
        };
        return valid;
    }

    private static bool TryParseExponent(ReadOnlySpan<char> text, out ulong whole, out int millionths)
    {
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        (whole, millionths) = (0, 0);
        if (text.IndexOfAny('e', 'E') < ShortestMantissa
            || !decimal.TryParse(text, Style, CultureInfo.InvariantCulture, out var number)
            || number > ulong.MaxValue)
        {
            return false;
        }

        whole = (ulong)number;
        millionths = (int)((number - whole) * 1_000_000);
        return true;
    }
}
