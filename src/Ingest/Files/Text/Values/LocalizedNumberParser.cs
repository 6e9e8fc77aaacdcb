using System.Globalization;

namespace Anomaly.Ingest;

/// <summary>Reads the numbers of one file, with its decimal mark, thousands separators and exponents.</summary>
/// <param name="resolveMark">
/// Called once, at the first number such as 1.234 that can be read in two ways; it may throw.
/// </param>
internal sealed class LocalizedNumberParser(LocalizedNumberParser.DecimalMarkResolver resolveMark)
{
    public const int MaxNumberLength = 64;

    /// <summary>Spaces of all widths and apostrophes, which only ever separate thousands.</summary>
    private const string GroupSeparators = " \u00A0\u202F\u2009'\u2019";

    private char? _decimalMark;

    public delegate char DecimalMarkResolver(ReadOnlySpan<char> number, bool isCount);

    /// <summary>The decimal mark that a number shows; null if it has none or is ambiguous.</summary>
    public static char? MarkShownBy(ReadOnlySpan<char> text)
    {
        var last = text.LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
        {
            return null;
        }

        var isRepeated = text[..last].Contains(text[last]);
        return isRepeated ? OtherMark(text[last]) : text[last];
    }

    public static char OtherMark(char mark) => mark == '.' ? ',' : '.';

    /// <summary>One to three digits, a point or a comma, and three digits.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.TrimStart("+-") is [>= '1' and <= '9', .. { Length: <= 2 } lead, '.' or ',', _, _, _]
        && !lead.ContainsAnyExceptInRange('0', '9')
        && !text[^3..].ContainsAnyExceptInRange('0', '9');

    /// <summary>Whether the text is a number with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        TryRewrite(text, MarkShownBy(text) ?? '.', stackalloc char[MaxNumberLength], out var plain)
        && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number);

    /// <summary>Writes the number without separators and with a decimal point.</summary>
    public bool TryRewrite(ReadOnlySpan<char> text, bool isCount, Span<char> buffer, out Span<char> plain)
    {
        var mark = IsAmbiguous(text) ? _decimalMark ??= resolveMark(text, isCount) : MarkShownBy(text) ?? '.';
        return TryRewrite(text, mark, buffer, out plain);
    }

    public bool TryParse<T>(ReadOnlySpan<char> text, bool isCount, out T number)
        where T : struct, System.Numerics.INumberBase<T>
    {
        number = default;
        return TryRewrite(text, isCount, stackalloc char[MaxNumberLength], out var plain)
            && T.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    private static bool TryRewrite(ReadOnlySpan<char> text, char mark, Span<char> buffer, out Span<char> plain)
    {
        plain = default;
        var length = 0;
        for (var index = 0; index < text.Length; index++)
        {
            var character = text[index];
            if (character == OtherMark(mark) || GroupSeparators.Contains(character))
            {
                if (length == 0 || text[..index].Contains(mark) || !StartsWithGroup(text[(index + 1)..], character))
                {
                    return false;
                }
            }
            else if (length < buffer.Length)
            {
                buffer[length++] = character == mark ? '.' : AsciiOf(character);
            }
            else
            {
                return false;
            }
        }

        plain = buffer[..length];
        return true;
    }

    // The typeset minus, and the full-width forms of East Asian keyboards.
    private static char AsciiOf(char character) => character switch
    {
        '\u2212' => '-',
        >= '\uFF01' and <= '\uFF5E' => (char)(character - '\uFF01' + '!'),
        _ => character,
    };

    // Three digits; or two before a further comma, as in India's 14,04,000.
    private static bool StartsWithGroup(ReadOnlySpan<char> text, char separator)
    {
        var digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        return digits == 3 || (separator == ',' && digits == 2 && text is [_, _, ',', ..]);
    }
}
