using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Parses a text table whose rows begin "prefix, AS", "address, length, AS" or "first, last, AS". Further columns are
/// ignored.
/// </summary>
internal static class AsTableTextParser
{
    private const int MaxHeaderLines = 20;

    private static readonly char[] Separators = [',', ';', '\t', ' ', '"'];

    public static bool Recognises(InputContent content) =>
        content.FirstLines.Where(IsRow).Take(MaxHeaderLines).Any(line => Parse(line) is not null);

    public static IEnumerable<AsRange> Read(InputContent content)
    {
        using var lines = new BoundedLineReader(content);
        var sawRange = false;
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            if (Parse(line) is { } range)
            {
                sawRange = true;
                yield return range;
            }
            else if (sawRange && IsRow(line))
            {
                var problem = $"expected a prefix or a range, and an AS number: {PrintableText.Quote(line)}";
                throw new InputException(PrintableText.Line($"{content.Name}:{number}: {problem}"));
            }
        }
    }

    /// <summary>
    /// "64500" or "AS64500". With several origins, as in "64500_64501", the first is used. "-" means no AS.
    /// </summary>
    public static uint? ParseAsNumber(string text)
    {
        var digits = text.StartsWith("AS", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        return text == "-" ? 0 : WholeNumber(digits.Split('_')[0]);
    }

    private static bool IsRow(string line) => line.Trim(Separators) is [not '#', ..];

    private static AsRange? Parse(string line)
    {
        var cells = line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return cells switch
        {
            [var prefix, var system, ..] when prefix.Contains('/') => OfPrefix(prefix, system),
            [_, _, var prefix, var system, ..] when prefix.Contains('/') => OfPrefix(prefix, system),
            [var first, var second, var system, ..] =>
                OfPrefix($"{first}/{second}", system) ?? OfRange(first, second, system),
            _ => null,
        };
    }

    private static AsRange? OfPrefix(string text, string system) =>
        Prefix.TryParse(text, out var prefix) && ParseAsNumber(system) is { } number
            ? AsRange.Of(prefix, number)
            : null;

    private static AsRange? OfRange(string from, string to, string system) =>
        (AddressOf(from), AddressOf(to), ParseAsNumber(system)) is ({ } first, { } last, { } number)
        && first <= last && first.IsV4 == last.IsV4
            ? new AsRange(first.Bits, last.Bits, number)
            : null;

    /// <summary>Some tables write IPv4 addresses as one number.</summary>
    private static Address? AddressOf(string text)
    {
        if (Address.TryParse(text, out var address))
        {
            return address;
        }

        return WholeNumber(text) is { } number ? Address.FromV4(number) : null;
    }

    private static uint? WholeNumber(string text) =>
        uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
